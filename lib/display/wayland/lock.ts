// No protocol tells a client that the session is locked, so a locker is known by its process.
import { after, type Cancel } from "../../system/loop.ts";
import { onProcessEnd, processesNamed, variableOf } from "../../system/processes.ts";
import { socketPath } from "./address.ts";

/**
 * Whole names, since a script called `swaylock-idle` may run all day. The kernel cuts a name to 15 bytes, and Nix renames
 * a program to `.NAME-wrapped`.
 */
const LOCKERS = /^(swaylock-plugin|\.?kscreenlocker_g?|(sway|hypr|gtk|way)lock|\.(sway|hypr|gtk|way)lock-wrappe?)$/;
/** The list of processes is read this often at most, and as often again in a hurry. */
const FRESH_MS = 500;

export class Lock {
  private readonly socket: string | undefined;
  private readonly onChange: () => void;
  private locker: number | undefined;
  private lookedAt: number | undefined;
  private hurriedAt: number = Number.NEGATIVE_INFINITY;
  private cancelLook: Cancel | undefined;
  private cancelWatch: Cancel | undefined;

  /** `socket` is our compositor's, where that is known. */
  constructor(socket: string | undefined, onChange: () => void) {
    this.socket = socket;
    this.onChange = onChange;
  }

  get locked(): boolean {
    if (this.locker === undefined && this.freshFor() === 0) this.look();
    return this.locker !== undefined;
  }

  /**
   * Something happened that a starting locker would cause. It is `unexplained` unless we may have caused it ourselves.
   * This costs nothing to those who never asked.
   */
  suspect(unexplained: boolean): void {
    if (this.lookedAt === undefined || this.locker !== undefined) return;
    if (unexplained && performance.now() - this.hurriedAt > FRESH_MS) {
      this.hurriedAt = performance.now();
      this.cancelLook?.();
      this.cancelLook = after(0, () => this.look());
    } else this.cancelLook ??= after(this.freshFor(), () => this.look());
  }

  close(): void {
    this.cancelLook?.();
    this.cancelWatch?.();
    this.cancelLook = undefined;
  }

  private freshFor(): number {
    return this.lookedAt === undefined ? 0 : Math.max(0, this.lookedAt + FRESH_MS - performance.now());
  }

  /** A locker counts unless it is known to be another session's. */
  private isOurs(pid: number): boolean {
    const display = variableOf(pid, "WAYLAND_DISPLAY");
    const theirs = display && socketPath(display, variableOf(pid, "XDG_RUNTIME_DIR"));
    return !theirs || !this.socket || theirs === this.socket;
  }

  private look(): void {
    const before = this.locker;
    this.close();
    this.locker = processesNamed(LOCKERS).find((pid) => this.isOurs(pid));
    this.lookedAt = performance.now();
    if (this.locker !== undefined) this.cancelWatch = onProcessEnd(this.locker, () => this.look());
    if ((before === undefined) !== (this.locker === undefined)) this.onChange();
  }
}
