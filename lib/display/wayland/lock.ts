// Whether the screen is locked. Hyprland reports it. No other compositor does, so there a locker is known by its process.
import { after, type Cancel } from "../../system/loop.ts";
import { onProcessEnd, processesNamed, variableOf } from "../../system/processes.ts";
import { socketPath } from "./address.ts";
import type { Connection } from "./connection.ts";
import { LOCK_NOTIFICATION, LOCK_NOTIFIER } from "./protocol.ts";

export interface Lock {
  readonly locked: boolean;
  /** Something happened that a starting locker would cause. It is `unexplained` unless we may have caused it ourselves. */
  suspect?(unexplained: boolean): void;
  close?(): void;
}

/** `notifier` is the bound hyprland_lock_notifier_v1. It reports an existing lock within the next round trip. */
export function notifiedLock(wayland: Connection, notifier: number, onChange: () => void): Lock {
  const lock = { locked: false };
  wayland.create(notifier, LOCK_NOTIFIER.getNotification, [], (opcode) => {
    lock.locked = opcode === LOCK_NOTIFICATION.onLocked;
    onChange();
  });
  return lock;
}

/**
 * Whole names, since a script called `swaylock-idle` may run all day. The kernel cuts a name to 15 bytes, and Nix renames
 * a program to `.NAME-wrapped`.
 */
const LOCKERS = /^(swaylock-plugin|\.?kscreenlocker_g?|(sway|hypr|gtk|way)lock|\.(sway|hypr|gtk|way)lock-wrappe?)$/;
/** The list of processes is read once in this time at most, and once more after an unexplained event. */
const SCAN_INTERVAL_MS = 500;

export class ProcessLock implements Lock {
  private readonly socket: string | undefined;
  private readonly onChange: () => void;
  private locker: number | undefined;
  private scannedAt: number | undefined;
  private extraScanAt: number = Number.NEGATIVE_INFINITY;
  private cancelScan: Cancel | undefined;
  private cancelWatch: Cancel | undefined;

  /** `socket` is our compositor's, where that is known. */
  constructor(socket: string | undefined, onChange: () => void) {
    this.socket = socket;
    this.onChange = onChange;
  }

  get locked(): boolean {
    if (this.locker === undefined && this.timeToNextScan() === 0) this.scan();
    return this.locker !== undefined;
  }

  /** Costs nothing until `locked` has been read. */
  suspect(unexplained: boolean): void {
    if (this.scannedAt === undefined || this.locker !== undefined) return;
    if (unexplained && performance.now() - this.extraScanAt > SCAN_INTERVAL_MS) {
      this.extraScanAt = performance.now();
      this.cancelScan?.();
      this.cancelScan = after(0, () => this.scan());
    } else this.cancelScan ??= after(this.timeToNextScan(), () => this.scan());
  }

  close(): void {
    this.cancelScan?.();
    this.cancelWatch?.();
    this.cancelScan = undefined;
  }

  private timeToNextScan(): number {
    return this.scannedAt === undefined ? 0 : Math.max(0, this.scannedAt + SCAN_INTERVAL_MS - performance.now());
  }

  /** A locker counts unless it is known to be another session's. */
  private isOurs(pid: number): boolean {
    const display = variableOf(pid, "WAYLAND_DISPLAY");
    const theirs = display && socketPath(display, variableOf(pid, "XDG_RUNTIME_DIR"));
    return !theirs || !this.socket || theirs === this.socket;
  }

  private scan(): void {
    const before = this.locker;
    this.close();
    this.locker = processesNamed(LOCKERS).find((pid) => this.isOurs(pid));
    this.scannedAt = performance.now();
    if (this.locker !== undefined) this.cancelWatch = onProcessEnd(this.locker, () => this.scan());
    if ((before === undefined) !== (this.locker === undefined)) this.onChange();
  }
}
