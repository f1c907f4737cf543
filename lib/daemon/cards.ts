// How a reading reaches the screen from the daemon: on its card, unless a bar of the user's reads the FIFO.
import type { CardOptions, ShowRequest, Target } from "../client/protocol.ts";
import type { Card } from "../host/card.ts";
import { HostProcess } from "../host/process.ts";
import type { Reading } from "../input/values.ts";
import { unknownMonitor } from "../overlay/monitors.ts";
import { offerReading, targetFor } from "../press/target.ts";
import { close } from "../system/descriptors.ts";
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { ensureFifo, hasReader, holdFifo, isDrained, openWriter } from "../system/fifo.ts";
import { descriptorStatus, linkStatus, listFolder, status } from "../system/files.ts";
import { type Cancel, nextEvent, onHangUp, settlesWithin } from "../system/loop.ts";
import { peek } from "../system/runtime.ts";
import { kill } from "../system/spawn.ts";
import { watchFiles } from "../system/watch.ts";

/** Beyond this many, the FIFO that was named first is no longer read. */
const MAX_FIFOS = 16;
const UNREAD_TIMEOUT_MS = 10_000;
/** How long the first presses wait for the display to open, so that they can report its failure. */
const DISPLAY_TIMEOUT_MS = 250;

/** Ends the bars that presses of 0.1 and 0.2 started on this FIFO, and no other. Says whether there was one. */
function endOlderBars(fifo: string): boolean {
  const identity = status(fifo)?.identity;
  const started = listFolder("/proc").filter(
    (pid) =>
      /^\d+$/.test(pid) &&
      status(`/proc/${pid}/fd/0`)?.identity === identity &&
      peek(`/proc/${pid}/cmdline`)?.includes(["", "bar", "--quiet", "--fifo", fifo, ""].join("\0")),
  );
  for (const pid of started) kill(Number(pid));
  return started.length > 0;
}

export class Cards {
  private readonly host: HostProcess;
  private readonly onEndLine: () => void;
  /** For presses whose `--backend` is not the daemon's. */
  private otherHost: HostProcess | undefined;
  /** By path. */
  private readonly fifos = new Map<string, { identity: string | undefined; stop: Cancel }>();
  /** FIFOs whose reader is known to be the user's own, which saves a search of /proc at each press. */
  private readonly usersFifos = new Set<string>();
  private displayDeadline: number | undefined;
  private newest: Omit<ShowRequest, "kind"> | undefined;

  constructor(host: HostProcess, onEndLine: () => void) {
    this.host = host;
    this.onEndLine = onEndLine;
  }

  /** Throws for a monitor that does not exist. A display that cannot be opened is no reason to refuse a press. */
  async checkMonitor({ monitor, backend }: CardOptions): Promise<void> {
    if (monitor === undefined || !(await this.displayAnswers())) return;
    const card = attempt(() => this.cardOn(backend));
    const unknown = !(card instanceof OsdError) && unknownMonitor(monitor, card.stage.display);
    if (unknown) throw unknown;
  }

  /** Paints at once. While the display is slow to start, the newest request is kept for it. */
  async show(request: Omit<ShowRequest, "kind">): Promise<void> {
    const { reading, target, config, monitor, scale, backend, style, timeout } = request;
    this.newest = request;
    if (!(await this.displayAnswers())) return this.showLater(request);
    const fifo = target ?? attempt(targetFor);
    const placed = { ...reading, monitor: monitor ?? reading.monitor };
    const names = style && reading.names.length < 2 ? [...reading.names, style] : reading.names;
    if (!(fifo instanceof OsdError) && this.claim(fifo) === "taken" && this.offer(request, { ...placed, names }, fifo))
      return;
    const card = this.cardOn(backend);
    const setup = { settings: this.host.settings(config), scale: scale ?? this.host.options.scale };
    // The press's own style wins over its preset's.
    card.show({ ...placed, names: style ? [style, ...reading.names] : reading.names, timeout }, setup);
    card.flush();
  }

  /** Reads the target's FIFO from now on, unless another program does. */
  claim(target: Target): "ours" | "taken" | OsdError {
    const { fifo, mode } = target;
    return attempt(() => {
      const held = this.fifos.get(fifo);
      if (held && held.identity === linkStatus(fifo)?.identity) return "ours";
      this.release(fifo);
      ensureFifo(fifo, mode);
      if (hasReader(fifo) && (this.usersFifos.has(fifo) || !endOlderBars(fifo))) {
        this.usersFifos.add(fifo);
        return "taken";
      }
      this.usersFifos.delete(fifo);
      this.read(target);
      return "ours";
    });
  }

  close(): void {
    for (const path of this.fifos.keys()) this.release(path);
    this.otherHost?.close();
  }

  /**
   * Writes to another program's FIFO. If that reader goes without reading, the card shows it after all. That happens
   * when the "reader" is only what a killed daemon left, which the kernel takes a moment to close.
   */
  private offer(request: Omit<ShowRequest, "kind">, reading: Reading, target: Target): boolean {
    const fd = openWriter(target.fifo);
    if (fd < 0) return false;
    const confirm = async (): Promise<void> => {
      let gone = false;
      for (let pause = 1; !gone && pause < UNREAD_TIMEOUT_MS && this.newest === request && !isDrained(fd); pause *= 2)
        gone = await nextEvent((callback) => onHangUp(fd, callback), pause);
      const unread = gone && !isDrained(fd);
      close(fd);
      if (unread && this.newest === request) await attemptAsync(() => this.show(request));
    };
    const offered = offerReading(reading, target);
    void confirm();
    return offered;
  }

  private displayAnswers(): Promise<boolean> {
    this.displayDeadline ??= performance.now() + DISPLAY_TIMEOUT_MS;
    return settlesWithin(this.host.displayReady(), Math.max(0, this.displayDeadline - performance.now()));
  }

  private showLater(request: Omit<ShowRequest, "kind">): void {
    void this.host.displayReady().then(async () => {
      // The daemon itself reports a display that could not be opened.
      if (this.newest !== request || attempt(() => this.host.card) instanceof OsdError) return;
      const failure = await attemptAsync(() => this.show(request));
      if (failure instanceof OsdError) this.host.options.warn(failure.message);
    });
  }

  private read(target: Target): void {
    const { card } = this.host;
    const [oldest] = this.fifos.keys();
    if (oldest !== undefined && this.fifos.size >= MAX_FIFOS) this.release(oldest);
    const fd = holdFifo(target.fifo);
    const identity = descriptorStatus(fd)?.identity;
    const onDone = (): void => {
      card.hide();
      stopReading = card.read({ fd, name: target.fifo, onDone });
      this.onEndLine();
    };
    let stopReading = card.read({ fd, name: target.fifo, onDone });
    // A script may have made a new FIFO there. One that is only deleted is made again by the next press.
    const stopWatching = attempt(() =>
      watchFiles([target.fifo], "name", () => linkStatus(target.fifo) && this.claim(target)),
    );
    const stop = (): void => {
      stopReading();
      if (!(stopWatching instanceof OsdError)) stopWatching();
      close(fd);
    };
    this.fifos.set(target.fifo, { identity, stop });
  }

  private release(path: string): void {
    this.fifos.get(path)?.stop();
    this.fifos.delete(path);
  }

  private cardOn(backend: CardOptions["backend"]): Card {
    const { host } = this;
    const own = attempt(() => host.card);
    if (!(own instanceof OsdError) && (backend ?? own.stage.display.kind) === own.stage.display.kind) {
      if (this.otherHost) attempt(() => this.otherHost?.card.hide());
      return own;
    }
    if (backend === undefined) throw own;
    if (!(own instanceof OsdError)) own.hide();
    const onDisplayLost = (): void => {
      this.otherHost?.close();
      this.otherHost = undefined;
    };
    this.otherHost ??= new HostProcess({ ...host.options, backend, onDisplayLost });
    return this.otherHost.card;
  }
}
