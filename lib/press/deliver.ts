// Gets a reading to the bar: through a FIFO, whose reader is started if there is none.

import { formatReading, type Reading } from "../input/values.ts";
import { digest } from "../system/digest.ts";
import { attemptAsync, type OsdError } from "../system/error.ts";
import { ensureFifo, hasReader, offerLine } from "../system/fifo.ts";
import { status } from "../system/files.ts";
import { inTurn } from "../system/queue.ts";
import { leaveNote, readNote } from "../system/runtime.ts";
import { selfCommand } from "../system/spawn.ts";
import { endStartedBars, StartedBar } from "./bar-process.ts";
import type { Outlet } from "./press.ts";
import { type Target, targetFor } from "./target.ts";

const MAX_ERROR_CHARACTERS = 600;

export class Delivery implements Outlet {
  readonly identity: string;
  private readonly target: Target;
  private readonly barOptions: readonly string[] | undefined;
  private readonly monitor: string | undefined;
  private started: StartedBar | undefined;
  private forWords: Delivery | undefined;

  /** `barOptions` are for our own bar, and one that runs with others is replaced. Without them, any will do. */
  constructor(target: Target, barOptions?: readonly string[], monitor?: string) {
    this.identity = JSON.stringify([target, barOptions, monitor]);
    this.target = target;
    this.barOptions = barOptions;
    this.monitor = monitor;
  }

  /** Starts our own bar ahead of the reading, so that the two take their time side by side. */
  async prepare(): Promise<void> {
    const { fifo, mode, command } = this.target;
    ensureFifo(fifo, mode);
    if (!command && (this.outdated() || !hasReader(fifo))) await this.startBar();
  }

  async show(reading: Reading): Promise<void> {
    const { fifo, mode, foreign } = this.target;
    if (foreign && reading.value === undefined) {
      // Another program's bar cannot show words, so ours does.
      this.forWords = new Delivery(targetFor(), this.barOptions, this.monitor);
      await this.forWords.prepare();
      await this.forWords.show(reading);
      return;
    }
    const line = foreign ? `${Math.round(reading.value ?? 0)}` : formatReading({ ...reading, monitor: this.monitor });
    if (offerLine(fifo, line)) return;
    ensureFifo(fifo, mode);
    await this.startBar();
    offerLine(fifo, line);
  }

  /** Throws if a bar that was started has given up. */
  async confirm(): Promise<void> {
    await this.started?.confirm();
    await this.forWords?.confirm();
  }

  /** Which executable our bar should be, and with which options. */
  private stamp(): string {
    const self = selfCommand();
    return JSON.stringify([self, status(self[0] ?? "")?.identity, this.barOptions]);
  }

  private outdated(): boolean {
    return this.barOptions !== undefined && readNote(`bar-${digest(this.target.fifo)}`) !== this.stamp();
  }

  private async startBar(): Promise<void> {
    const { fifo, command } = this.target;
    await inTurn([`bar ${fifo}`], performance.timeOrigin, async () => {
      const running = hasReader(fifo);
      const replaced = running && !command && this.outdated() && endStartedBars(fifo);
      if (!running || replaced) {
        const own = [
          ...selfCommand(),
          "bar",
          "--quiet",
          "--fifo",
          fifo,
          "--until-replaced",
          ...(this.barOptions ?? []),
        ];
        this.started = new StartedBar(command ?? own, fifo, !command);
      }
      // A reader that no press started is the user's own choice, and stays.
      if (!command) leaveNote(`bar-${digest(fifo)}`, this.stamp());
    });
  }
}

/** Shows a failure on our own bar, if that can be done at all. */
export async function showError({ summary, message }: OsdError): Promise<void> {
  const label = (summary ?? message).slice(0, MAX_ERROR_CHARACTERS);
  await attemptAsync(() =>
    new Delivery(targetFor()).show({ value: undefined, alternate: false, names: ["error"], label }),
  );
}

export type { Target };
export const ownTarget = (): Target => targetFor();
