// Presses that the daemon makes: for a client, or for a key binding that it has heard itself.
import type { Answer, PressRequest, Target } from "../client/protocol.ts";
import type { HostProcess } from "../host/process.ts";
import type { Reading } from "../input/values.ts";
import { loadPressConfig } from "../press/config.ts";
import type { ParsePress, PressOptions } from "../press/options.ts";
import { findPreset, type PressContext, preparePress } from "../press/press.ts";
import { errorReading, isForUsersBar, offerReading, targetFor, withTarget } from "../press/target.ts";
import type { Preset } from "../settings/commands.ts";
import { attemptAsync, OsdError, type Warn } from "../system/error.ts";
import { status } from "../system/files.ts";
import { env, expandPath } from "../system/paths.ts";
import { variableIn } from "../system/spawn.ts";
import type { Cards } from "./cards.ts";

/** They choose a server, a device or a config. A client whose own differ from the daemon's makes its press itself. */
const SERVER_VARIABLES = [
  ...["PULSE_SERVER", "PULSE_RUNTIME_PATH", "PULSE_COOKIE", "PULSE_CLIENTCONFIG", "PULSE_CONFIG_PATH"],
  ...["PULSE_SINK", "PULSE_SOURCE", "SSH_CONNECTION"],
  ...["PIPEWIRE_REMOTE", "DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS", "OSD_SYSFS"],
  ...["HOME", "XDG_CONFIG_HOME"],
];

interface Job {
  preset: Preset;
  options: PressOptions;
  target: Target;
  context: Omit<PressContext, "controls" | "shown" | "tuning">;
  sendToUsersBar(reading: Reading): void | Promise<void>;
}

/** A path as the client means it, or undefined where only the client can tell or can read it. */
function resolveConfig(named: string, folder: string): string | undefined {
  const expanded = expandPath(named);
  const path = expanded.startsWith("/") ? expanded : `${folder}/${expanded}`;
  return named.includes("$") || /^\/(dev|proc)\//.test(path) || status(path)?.kind !== "file" ? undefined : path;
}

export class Presses {
  private readonly host: HostProcess;
  private readonly cards: Cards;
  private readonly parse: ParsePress;

  constructor(host: HostProcess, cards: Cards, parse: ParsePress) {
    this.host = host;
    this.cards = cards;
    this.parse = parse;
  }

  /** `accept` is called before anything is changed, and says whether the client is still there. */
  async forClient(request: PressRequest, warn: Warn, accept: () => boolean): Promise<Answer> {
    const answer = await attemptAsync(() => this.tryForClient(request, warn, accept));
    if (!(answer instanceof OsdError)) return answer;
    if (request.unseen && answer.code !== "display") await this.showError(answer);
    throw answer;
  }

  /** A failure is shown on the card, since nobody else would see it. */
  async forBinding(words: readonly string[]): Promise<void> {
    const began = Date.now();
    const failure = await attemptAsync(async () => {
      const parsed = this.parse(words);
      if (!parsed) throw new OsdError("argument", "a key binding needs the name of a preset, such as volume_up");
      const options = { ...parsed.options, config: parsed.options.config && expandPath(parsed.options.config) };
      const config = await loadPressConfig(options.config ?? this.host.options.config);
      const target = targetFor(config.settings.process);
      const debug = options.debug ? this.host.options.warn : (): void => undefined;
      await this.run({
        preset: findPreset(parsed.name, config),
        options,
        target,
        context: { config, began, debug },
        sendToUsersBar: async (reading) => (await import("../press/users-bar.ts")).sendToUsersBar(reading, target),
      });
    });
    if (failure instanceof OsdError) await this.showError(failure);
  }

  private async tryForClient(request: PressRequest, warn: Warn, accept: () => boolean): Promise<Answer> {
    const { resolved, variables, folder, began } = request;
    const origin = { variables, folder };
    const local = { local: true, config: this.host.options.config };
    const parsed = this.parse(request.words);
    if (!parsed || SERVER_VARIABLES.some((name) => variableIn(origin, name) !== env(name))) return local;
    const named = parsed.options.config;
    const options = { ...parsed.options, config: named && (resolved?.config ?? resolveConfig(named, folder)) };
    if (named !== undefined && !options.config) return local;
    const config = await loadPressConfig(options.config ?? this.host.options.config);
    // The paths of `[process]` may hold the client's variables, and a user's own command needs all of them.
    if (config.settings.process && !resolved) return local;
    const found = findPreset(parsed.name, config);
    if (found.control === undefined || !accept()) return local;
    const target = resolved?.target ?? targetFor();
    const answer: Answer = {};
    await this.run({
      preset: request.showOnly ? { ...found, action: "show" } : found,
      options: request.showOnly ? { ...options, to: undefined, min: undefined, unmute: undefined } : options,
      target,
      context: {
        config,
        began,
        origin,
        warn: options.quiet ? undefined : warn,
        debug: options.debug ? warn : () => undefined,
      },
      sendToUsersBar(reading) {
        if (!offerReading(reading, target)) answer.undelivered = reading;
      },
    });
    return answer;
  }

  private async run({ preset, options, target, context, sendToUsersBar }: Job): Promise<void> {
    const { config, monitor, scale, backend, style, timeout } = options;
    const card = { config, monitor, scale, backend, style, timeout };
    const { controls, shown } = this.host;
    const press = await preparePress(preset, { ...context, controls, shown, tuning: options });
    await this.cards.checkMonitor(card);
    const show = (reading: Reading): void | Promise<void> =>
      isForUsersBar(reading, target)
        ? sendToUsersBar({ ...reading, monitor })
        : this.cards.show({ ...card, reading, target: target.command ? targetFor() : target });
    await withTarget(target, () => press({ identity: JSON.stringify([card, target]), show }));
  }

  async showError(error: Pick<OsdError, "summary" | "message">): Promise<void> {
    await attemptAsync(() => this.cards.show({ reading: errorReading(error) }));
  }
}
