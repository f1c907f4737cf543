// A press that the daemon did not take at once: none runs yet, or the preset is the client's own to run.
import { hasDisplay } from "../client/address.ts";
import { askOrStartDaemon, checkAnswer } from "../client/client.ts";
import { noDisplay } from "../client/daemon-process.ts";
import { pressThroughDaemon } from "../client/press.ts";
import type { ShowRequest, Target } from "../client/protocol.ts";
import { withControls } from "../controls/controls.ts";
import type { Reading } from "../input/values.ts";
import type { Preset } from "../settings/commands.ts";
import { attemptAsync, type OsdError, type Warn } from "../system/error.ts";
import { linkStatus, realPath } from "../system/files.ts";
import { expandPath } from "../system/paths.ts";
import type { PressOptions } from "./options.ts";
import { type Outlet, preparePress } from "./press.ts";
import type { PressConfig } from "./read-config.ts";
import { errorReading, isForUsersBar, offerReading, targetFor, withTarget } from "./target.ts";

export interface ClientPress {
  /** What follows `osd brt`. */
  words: string[];
  preset: Preset;
  config: PressConfig;
  options: PressOptions;
  warn: Warn;
  /** Throws if there is no such monitor. */
  checkMonitor(): Promise<void>;
}

/** A longer `data:` URI could put the request over the daemon's limit. */
const MAX_SENT_COVER_LENGTH = 2 ** 19;

async function showCard(request: Omit<ShowRequest, "kind">): Promise<void> {
  const { reading, style, monitor, target = targetFor() } = request;
  const cover = (reading.cover?.length ?? 0) <= MAX_SENT_COVER_LENGTH ? reading.cover : undefined;
  if (hasDisplay()) await askOrStartDaemon({ kind: "show", ...request, reading: { ...reading, cover } });
  else {
    const names = reading.names.length < 2 && style ? [...reading.names, style] : reading.names;
    if (!linkStatus(target.fifo) || !offerReading({ ...reading, names, monitor }, target)) throw noDisplay();
  }
}

/** Shows a failure on the card, if that can be done at all. */
export async function showError(error: OsdError): Promise<void> {
  await attemptAsync(() => showCard({ reading: errorReading(error) }));
}

async function sendToUsersBar(reading: Reading, target: Target): Promise<void> {
  await (await import("./users-bar.ts")).sendToUsersBar(reading, target);
}

export function pressHere({ preset, config, options, warn }: ClientPress, outlet: Outlet): Promise<void> {
  const debug = options.debug ? warn : (): void => undefined;
  return withControls(async (controls) => {
    const press = await preparePress(preset, {
      config,
      controls,
      tuning: options,
      began: performance.timeOrigin,
      debug,
      warn: options.quiet ? undefined : warn,
    });
    await press(outlet);
  });
}

/** A file that the daemon can read too, which a pipe from the shell is not. */
function sharedPath(named: string | undefined): string | undefined {
  const path = named === undefined ? undefined : realPath(expandPath(named));
  return path !== undefined && linkStatus(path)?.kind === "file" ? path : undefined;
}

/** Throws the press's failure. The result holds one that the daemon has shown already. */
export async function pressAsClient(press: ClientPress): Promise<OsdError | undefined> {
  const { words, preset, options, warn } = press;
  const { monitor, scale, backend, style, timeout } = options;
  const config = sharedPath(options.config);
  const relative = targetFor(press.config.settings.process);
  const absolute = (path: string): string => (path.startsWith("/") ? path : `${realPath(".")}/${path}`);
  const target = { ...relative, fifo: absolute(relative.fifo), lock: absolute(relative.lock) };
  const daemonCan = preset.control !== undefined && hasDisplay() && (config ?? options.config) === config;
  const answer = daemonCan ? await pressThroughDaemon(words, warn, { config, target }) : undefined;
  if (answer?.undelivered) await sendToUsersBar(answer.undelivered, target);
  if (answer && !answer.local) return attemptAsync(() => void checkAnswer(answer));
  if (monitor !== undefined) await press.checkMonitor();
  const show = (reading: Reading): Promise<void> =>
    isForUsersBar(reading, target)
      ? sendToUsersBar({ ...reading, monitor }, target)
      : showCard({
          reading,
          target: target.command ? targetFor() : target,
          config,
          monitor,
          scale,
          backend,
          style,
          timeout,
        });
  await withTarget(target, () => pressHere(press, { identity: "", show }));
  return undefined;
}
