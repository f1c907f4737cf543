import type { DisplayChoice } from "../display/open.ts";
import { SCALE } from "../input/ranges.ts";
import { unknownMonitor } from "../overlay/monitors.ts";
import { Overlay } from "../overlay/overlay.ts";
import { Stage } from "../overlay/stage.ts";
import { number, oneOf, record } from "../settings/read.ts";
import { OsdError } from "../system/error.ts";
import { argumentError } from "./arguments.ts";
import { checked } from "./options.ts";
import type { DisplayOptions } from "./types.ts";

const readDisplay = record<DisplayOptions>({ backend: oneOf("x11", "wayland"), scale: number(...SCALE) });

/** One overlay on its own connection, for a host program: failures are thrown or reject, and never printed. */
export class Session {
  readonly stage: Stage;
  readonly overlay: Overlay;
  private waiting: { resolve(): void; reject(error: OsdError): void }[] = [];
  private ended: OsdError | undefined;

  constructor({ backend, scale, onWarning }: DisplayOptions, target: DisplayChoice = {}) {
    if (onWarning && typeof onWarning !== "function") throw argumentError("onWarning", "a function", onWarning);
    const options = checked(readDisplay, { backend, scale }, {});
    this.stage = new Stage({
      ...options,
      ...target,
      warn: onWarning || (() => undefined),
      onError: (error) => this.end(error),
    });
    this.overlay = new Overlay(this.stage);
    this.overlay.onHidden = () => this.settle();
  }

  /** Runs the rest of a constructor, and closes the connection if that fails. */
  setUp<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Runs a change and paints it before returning. */
  change(work: () => void): void {
    if (this.ended) throw this.ended;
    work();
    this.overlay.flush();
  }

  requireMonitor(name: string | undefined): void {
    const unknown = name === undefined ? undefined : unknownMonitor(name, this.stage.display);
    if (unknown) throw unknown;
  }

  hidden(): Promise<void> {
    if (this.ended && this.ended.code !== "closed") return Promise.reject(this.ended);
    return this.overlay.visible
      ? new Promise((resolve, reject) => this.waiting.push({ resolve, reject }))
      : Promise.resolve();
  }

  close(): void {
    this.end(new OsdError("closed", "the display has been closed"));
  }

  private end(reason: OsdError): void {
    if (this.ended) return;
    this.ended = reason;
    this.stage.close();
    this.settle(reason.code === "closed" ? undefined : reason);
  }

  private settle(failure?: OsdError): void {
    for (const { resolve, reject } of this.waiting.splice(0)) {
      if (failure) reject(failure);
      else resolve();
    }
  }
}
