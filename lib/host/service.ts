// What a feature is: a service that starts on a host, and stops.
import type { Controls } from "../controls/controls.ts";
import type { Stage } from "../overlay/stage.ts";
import type { LiveConfig } from "../settings/live.ts";
import type { Settings } from "../settings/settings.ts";
import type { OsdError, Warn } from "../system/error.ts";
import type { Card } from "./card.ts";
import type { ShownLevels } from "./shown.ts";

/** What a process lends to one of its services. */
export interface Host {
  /** The service's own, on the display that all share. First use opens it, and the service's end clears it. */
  readonly stage: Stage;
  readonly settings: LiveConfig<Settings>;
  /** The file that `--config` named, if it did. */
  readonly config: string | undefined;
  readonly controls: Controls;
  readonly card: Card;
  /** The levels that presses have shown, so that nothing shows them again. */
  readonly shown: ShownLevels;
  readonly warn: Warn;
  /** Shows a failure on the card, where nobody reads standard error. In a command it does nothing. */
  showError(message: string): void;
  /** Makes a press from the words that follow `osd brt`, and shows any failure on the card. Only the daemon can. */
  press?(words: readonly string[]): Promise<void>;
  /** Stops this service: it has failed, or without an error, it has nothing left to do. */
  end(error?: OsdError): void;
}

/** One line of `osd doctor`. */
export interface Status {
  state: "ok" | "note" | "problem";
  text: string;
  fix?: string;
}

export interface Service<Options = never> {
  /** Cancels all that it has started. The display may be gone already. */
  stop(): void | Promise<void>;
  status?(): Status[];
  /** Called when the feature is asked for again, with the old options and the new merged. */
  update?(options: Options): void | Promise<void>;
}

/** What a feature's file exports as `start`. In the daemon, `options` must survive JSON. */
export type StartService<Options> = (host: Host, options: Options) => Promise<Service<Options>>;
