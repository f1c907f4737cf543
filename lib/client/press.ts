// A key press as a client: it hands its words to the daemon, which acts, draws and answers.
import { isTerminal, STDERR } from "../system/descriptors.ts";
import { attemptAsync, type Warn } from "../system/error.ts";
import { delay } from "../system/loop.ts";
import { startingEnvironment, workingFolder } from "../system/startup.ts";
import { askDaemon, askOrStartDaemon } from "./client.ts";
import type { Answer, PressRequest } from "./protocol.ts";

const SETTLE_MS = 300;

/**
 * The answer is `local` if nothing was done and the press is still the client's to make. Only a client that has
 * `resolved` the config starts a daemon, since only it knows that the preset needs one.
 */
export async function pressThroughDaemon(
  words: string[],
  warn: Warn,
  resolved?: PressRequest["resolved"],
): Promise<Answer> {
  const request: PressRequest = {
    kind: "press",
    words,
    variables: startingEnvironment(),
    folder: workingFolder(),
    began: performance.timeOrigin,
    unseen: !isTerminal(STDERR),
    resolved,
  };
  const answer = await askDaemon(request, { start: resolved !== undefined, warn });
  if (typeof answer !== "string") return answer;
  if (answer !== "lost") return { local: true };
  // The step may have been made, so it is not asked for again. The card shows what the level is: at once, and again
  // when a mixer that the lost daemon had just started is done.
  for (const pause of [0, SETTLE_MS]) {
    await delay(pause);
    await attemptAsync(() => askOrStartDaemon({ ...request, showOnly: true }));
  }
  return { error: "the daemon ended during this press, which may not have been made", code: "command" };
}
