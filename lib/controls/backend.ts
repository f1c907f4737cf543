// The interface that every kind of back end implements.
import type { Charge } from "../desktop/battery.ts";
import { didYouMean } from "../input/suggest.ts";
import type { BackendSettings, ControlSettings, PlayerAction } from "../settings/commands.ts";
import { attemptAsync, OsdError, quote } from "../system/error.ts";
import { type Cancel, delay } from "../system/loop.ts";
import type { Runner } from "./execute.ts";
import type { Match } from "./patterns.ts";

export interface Device {
  name: string;
  description: string;
}

export interface Track {
  status: "playing" | "paused" | "stopped";
  /** Artist and title, where it has them. */
  words: string[];
  /** The URL of its cover, as the player gives it: `file:`, `data:` or a web address. */
  cover?: string;
  /** The player has yet to say what a press has led to, so the words may change in a moment. */
  pending?: true;
}

/** The one in use of several, such as keyboard layouts. */
export interface Choice {
  label: string;
  /** In place of the control's. */
  icon?: string;
  /** Nobody switched to it: it came with a window's focus or with a new keymap. */
  incidental?: boolean;
}

export interface State {
  /** The level of the loudest channel: in raw units where the back end has them, else in per cent. */
  units: number;
  /** The units that make 100 %. */
  full: number;
  muted: boolean;
  /** It is not silent, though some of the devices that must be muted for that are. */
  partlyMuted?: true;
  /** Why muting it would be refused. */
  cannotMute?: string;
  channels?: number[];
  device?: Device;
  /** A player has this in place of a level. */
  track?: Track;
  /** In place of a level. */
  choice?: Choice;
  /** A battery has this as well as its level. */
  charge?: Charge;
}

/**
 * A back end may live for hours, so `read` finds its device anew. Calls come one at a time, and a change follows a read.
 * Each rejects if it fails, and each change gives the state that it led to. Unsupported methods are absent.
 */
export interface Backend {
  readonly name: string;
  /** It takes per cent but moves in larger steps, so a small change may do nothing. */
  readonly coarse?: boolean;
  /** While it is followed, the back ends after it need not be. */
  readonly seesEveryChange?: boolean;
  /** The names that it can be given as a device. One that lacks this works only its default device. */
  devices?(): Promise<Device[]>;
  /** The names that `all` stands for. Undefined among them is its default device. */
  allDevices?(): Promise<(string | undefined)[]>;
  read(): Promise<State>;
  set?(units: number, from: State): Promise<State>;
  setMuted?(muted: boolean, from: State): Promise<State>;
  /** Makes the device that comes so many after this one the default. */
  advance?(count: number, from: State): Promise<State>;
  play?(actions: readonly PlayerAction[], from: State): Promise<State>;
  /** Calls back when the state may have changed, its server's coming and going included. Undefined if it cannot. */
  follow?(onChange: () => void): Cancel | undefined;
  /** Closes its connection, if it has one. */
  close?(): void;
}

/** Its `Runner` fields are set anew for each press. */
export interface Context extends Runner {
  control: ControlSettings;
  /** The device or player that was asked for. */
  device: string | undefined;
  match: Match;
}

/** What a kind's file exports. Opening touches no device, so a back end that is never reached costs nothing. */
export type Open = (settings: BackendSettings, context: Context) => Backend;

/** A failure after which no other back end is tried, since that would move the wrong thing or move it twice. */
export class FinalError extends OsdError {}

/** The sound server is there and does not answer, as at a slow login. Subscribers get the level once it does. */
export class SoundServerStalled extends FinalError {}

export async function finalIfFailed<T>(work: () => Promise<T>): Promise<T> {
  const result = await attemptAsync(work);
  if (result instanceof OsdError)
    throw Object.assign(new FinalError(result.code, result.message), { icon: result.icon });
  return result;
}

/** Every back end of a control has failed. */
export class NoBackend extends OsdError {
  override readonly summary: string;

  constructor({ name }: ControlSettings, causes: readonly string[]) {
    super("command", `no ${name} back end works: ${causes.join("; ")}`);
    this.summary =
      causes.length > 1
        ? `no ${name} back end works: ${causes[0]}; run it in a terminal for the other causes`
        : this.message;
  }
}

export class UnknownDevice extends OsdError {
  readonly known: readonly Device[];

  constructor(asked: string, known: readonly Device[], what: string = "device") {
    const names = [...new Set(known.map((device) => device.name))];
    const choices = names.length ? `choose from ${names.join(", ")}` : "there is none";
    super("argument", `no ${what} ${quote(asked)}${didYouMean(asked, names).replace(/; (.*)/, " ($1)")}; ${choices}`);
    this.known = known;
  }
}

export const noDevice = ({ control }: Context): FinalError =>
  new FinalError("command", control.missing ?? `No ${control.name} device`);

export const ALL_DEVICES = "all";

/** `all` and `active` stand for other devices, which are found at each press. */
export const isDeviceWord = (device: string | undefined): boolean => device === ALL_DEVICES || device === "active";

/** Finds a device by its exact name, or else by its name or description in any letter case. */
export function deviceNamed<Known extends Device>(asked: string, known: readonly Known[]): Known | undefined {
  const lower = asked.toLowerCase();
  return (
    known.find(({ name }) => name === asked) ??
    known.find(({ name, description }) => name.toLowerCase() === lower || description.toLowerCase() === lower)
  );
}

export const differs = (a: State, b: State): boolean =>
  a.units !== b.units || a.muted !== b.muted || a.device?.name !== b.device?.name;

const LATE_MS = 700;

/** Reads until `isDone` or the timeout, since some mixers apply a change after they have confirmed it. */
export async function awaitState<T>(
  read: () => Promise<T>,
  isDone: (state: T) => boolean,
  timeout: number = LATE_MS,
): Promise<T> {
  const deadline = performance.now() + timeout;
  for (let pause = 1; ; pause = Math.min(2 * pause, 25)) {
    const state = await read();
    if (isDone(state) || performance.now() >= deadline) return state;
    await delay(pause);
  }
}

/** Reads until a change shows, so that the next press starts from it. */
export const awaitChange = (read: () => Promise<State>, from: State, timeout?: number): Promise<State> =>
  awaitState(read, (state) => differs(state, from), timeout);
