// `osd send` starts a plain server when none runs. That one must not keep out a later one that also takes notifications.
import { STDERR } from "../system/descriptors.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { linkTarget, listFolder } from "../system/files.ts";
import { peek } from "../system/runtime.ts";
import { kill } from "../system/spawn.ts";
import { senderToSocket } from "./client.ts";
import type { Notifier } from "./notifier.ts";
import type { Answer, Control } from "./protocol.ts";
import { listenOnSocket, type Server } from "./server.ts";

/** Whether it is a server of ours with no socket but its listener and its display: no port, and no client. */
function servesNobodyElse(pid: number): boolean {
  if (!/^(.*\/)?osd\0serve\0/.test(peek(`/proc/${pid}/cmdline`) ?? "")) return false;
  const isSocket = (fd: string): boolean => linkTarget(`/proc/${pid}/fd/${fd}`)?.startsWith("socket:") === true;
  return listFolder(`/proc/${pid}/fd`).filter((fd) => Number(fd) > STDERR && isSocket(fd)).length === 2;
}

/** Serves messages and controls. A server that holds the bus takes the socket, messages and pause of one that does not. */
export async function serveSocket(
  path: string,
  server: Server,
  notifier: Notifier,
  { holdsBus, warn }: { holdsBus: boolean; warn: Warn },
): Promise<void> {
  const takeOver = (pid: number): void => {
    const answer = attempt(() => senderToSocket(path).ask("retire"));
    if (answer instanceof OsdError) {
      // Release 0.1 cannot retire, and without its socket nothing could close what it shows.
      if (servesNobodyElse(pid)) kill(pid);
      else warn(`took ${path} from an earlier server, which may have other clients; \`kill ${pid}\` ends it`);
    } else if (answer.state.holdsBus) throw new OsdError("file", `a server is already listening on ${path}`);
    else {
      if (answer.state.paused) notifier.control("pause");
      for (const message of answer.messages) notifier.receive(message);
    }
  };
  let retired = false;
  const onControl = (control: Control): Answer => {
    const retiring = control === "retire" && !holdsBus && !retired;
    const messages = retiring ? notifier.messages : [];
    notifier.control(retiring ? "dismiss-all" : control);
    const state = { ...notifier.state, holdsBus };
    if (retiring) {
      retired = true;
      stopListening();
      // Nothing could end its pause any more, and it may still have clients.
      notifier.control("resume");
    }
    return { state, messages };
  };
  const stopListening = server.serve(await listenOnSocket(path, holdsBus ? takeOver : undefined), { onControl });
}
