// What a client and the daemon say to each other. A connection carries one request.
//
// The daemon sends `accepted` before it acts. A client that has not had that knows that nothing was done, and may ask
// again; one that has had it never does. `busy` follows every half second until the answer.
import type { Reading } from "../input/values.ts";
import type { OsdErrorCode } from "../system/error.ts";

/** Each feature's options, by its name. */
export type FeatureSet = Record<string, Record<string, unknown>>;

/** The options of the daemon, or of one press, that say where the card shows and in which styles. */
export interface CardOptions {
  config?: string;
  monitor?: string;
  scale?: number;
  backend?: "x11" | "wayland";
}

/** Where a press's reading goes. */
export interface Target {
  fifo: string;
  mode: number;
  /** Whoever locks this file holds presses back. */
  lock: string;
  /** The user's bar. Without it the daemon shows the card. */
  command?: string[];
  /** Another program's bar, which understands only a bare number. */
  foreign: boolean;
}

export interface PressRequest {
  kind: "press";
  /** What follows `osd brt`. */
  words: string[];
  /** The client's environment, as `NAME=value`, and its working folder. */
  variables: string[];
  folder: string;
  /** When the client started, in ms since 1970. */
  began: number;
  /** The client has no terminal, so a failure is shown on the card too. */
  unseen: boolean;
  /** From a client that has read the config itself: the paths as its own variables expand them. */
  resolved?: { config?: string; target: Target };
  /** Change nothing, and show the level as it is. */
  showOnly?: boolean;
}

export interface ShowRequest extends CardOptions {
  kind: "show";
  reading: Reading;
  style?: string;
  timeout?: number;
  /** The daemon's own FIFO, if absent. */
  target?: Target;
}

export type DaemonRequest =
  | PressRequest
  | ShowRequest
  /** When did a press last show this state? */
  | { kind: "shown"; control: string; fingerprint: string }
  /** Run these features too. */
  | { kind: "start"; features: FeatureSet }
  /** The same from `osd daemon`, to which a daemon may hand over. With `replace`, it must. */
  | { kind: "join"; features: FeatureSet; replace: boolean }
  | { kind: "status" }
  | { kind: "stop" };

/** Goes with every request. */
export interface Sender {
  version: string;
  /** The words that start the client's executable. */
  self: string[];
}

export interface FeatureStatus {
  feature: string;
  state: "ok" | "note" | "problem";
  text: string;
  fix?: string;
}

export interface Answer {
  error?: string;
  code?: OsdErrorCode;
  /** The client must make this press itself. */
  local?: boolean;
  /** With `local`: the daemon's own `--config`, which holds for a press that gives none. */
  config?: string;
  /** The user's bar does not run, and the client must start it and send it this. */
  undelivered?: Reading;
  /** For `shown`. */
  time?: number;
  /** For `join`: the daemon has ended, and this is what it ran. */
  retired?: { features: FeatureSet; options: CardOptions };
  /** For `status`. */
  pid?: number;
  version?: string;
  features?: FeatureStatus[];
}

export const BUSY_INTERVAL_MS = 500;
