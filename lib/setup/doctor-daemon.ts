// The doctor's check of the daemon, which it asks how each feature is.
import { askDaemon } from "../client/client.ts";
import { type Finding, ok, problem } from "./finding.ts";

export async function checkDaemon(): Promise<Finding[]> {
  const answer = await askDaemon({ kind: "status" }, { spare: true });
  if (answer === "frozen")
    return [
      problem("daemon", "it is frozen, and with it every feature", "press a key, or run osd daemon, to replace it"),
    ];
  if (typeof answer === "string") return [ok("daemon", "none runs; the next press starts it")];
  const features = (answer.features ?? []).map(({ feature, ...line }) => ({ topic: feature, ...line }));
  return [ok("daemon", `version ${answer.version} runs as process ${answer.pid}`), ...features];
}
