// `osd daemon`: becomes the daemon of this display, or gives its features to the one that runs.
import { hasDisplay } from "../client/address.ts";
import { askDaemon, checkAnswer } from "../client/client.ts";
import { claimDaemonSocket, noDisplay } from "../client/daemon-process.ts";
import { attempt, OsdError } from "../system/error.ts";
import { exit } from "../system/ffi.ts";
import { status } from "../system/files.ts";
import { type Scope, setDefaultScope } from "../system/scope.ts";
import { onTerminate, reportRejections } from "../system/signals.ts";
import { changeFolder } from "../system/spawn.ts";
import { Daemon, type DaemonOptions } from "./daemon.ts";
import { forgetSetup, type Setup, savedSetup } from "./saved.ts";
import { inheritedSocket, type Listening } from "./socket.ts";
import { describeFailure, mergeFeatures } from "./supervisor.ts";

const MAX_TRIES = 10;
/** More bugs than this in a second is a loop, and the daemon ends so that a press can start a sound one. */
const MAX_ERRORS_PER_SECOND = 100;

/** Makes the daemon in a scope that reports a bug and goes on, so that the keys keep working. */
function createDaemon(options: DaemonOptions): Daemon {
  let [second, errors] = [0, 0];
  const scope: Scope = {
    onError(error) {
      if (error instanceof OsdError && error.code === "display") return daemon.loseDisplay(error);
      options.warn(describeFailure(error));
      const now = Math.floor(performance.now() / 1000);
      [second, errors] = [now, now === second ? errors + 1 : 1];
      if (errors > MAX_ERRORS_PER_SECOND) exit(1);
    },
  };
  setDefaultScope(scope);
  const daemon = new Daemon(options);
  return daemon;
}

/** Gets the socket, with all that its last owner ran. Undefined if that one stays, and has taken the features. */
async function takeOver({ features, options }: Setup): Promise<{ listening: Listening; setup: Setup } | undefined> {
  const replace = Object.keys(options).length > 0;
  let setup = { features, options };
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const saved = savedSetup();
    const answer = await askDaemon({ kind: "join", features: setup.features, replace });
    const old = typeof answer === "string" ? saved : checkAnswer(answer).retired;
    if (!old) return undefined;
    setup = { features: mergeFeatures(old.features, setup.features), options: { ...old.options, ...setup.options } };
    const listening = await claimDaemonSocket();
    if (listening) return { listening, setup };
  }
  throw new OsdError("command", "another daemon keeps taking the socket");
}

/** `checkDisplay` throws if a daemon with these options could show nothing. */
export async function runDaemon(asked: DaemonOptions, checkDisplay: () => Promise<void>): Promise<void> {
  const inherited = inheritedSocket();
  if (!hasDisplay()) throw noDisplay();
  // A mistake in the options must not cost the daemon that runs its place.
  if (Object.keys(asked.setup.options).length) await checkDisplay();
  const saved = inherited && savedSetup();
  const taken = saved
    ? { listening: inherited, setup: { ...saved, options: { ...asked.setup.options, ...saved.options } } }
    : await takeOver(asked.setup);
  if (!taken) return;
  const { listening, setup } = taken;
  // A config that has gone since an earlier daemon was given it must not keep this one from showing the card.
  if (setup.options.config !== undefined && !status(setup.options.config)) setup.options.config = undefined;
  // A working folder would keep its disk from being unmounted.
  changeFolder("/");
  const daemon = createDaemon({ ...asked, setup });
  reportRejections();
  onTerminate(() => void daemon.end(0));
  await daemon.serve(listening, setup.features);
}

/** Returns when it has ended. A frozen daemon is killed. */
export async function stopDaemon(): Promise<void> {
  await askDaemon({ kind: "stop" });
  attempt(forgetSetup);
}
