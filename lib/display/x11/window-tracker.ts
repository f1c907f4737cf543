// The other programs' windows: what covers ours, which are panels, and whether one is a locker.
import type { Box } from "../../render/box.ts";
import { after, type Cancel } from "../../system/loop.ts";
import type { Monitor } from "../display.ts";
import { type Lock, readLock } from "./lockers.ts";
import type { MonitorLayout } from "./monitors.ts";
import type { OverlayWindow } from "./overlay-window.ts";
import { EVENT, ROOT_EVENTS } from "./requests.ts";
import { Stacking } from "./stacking.ts";
import { readTopLevels, type TopLevel } from "./top-levels.ts";
import type { WindowContext } from "./window.ts";
import { type Panels, readPanels, workAreaOf } from "./work-area.ts";

const CHILDREN_AND_FOCUS = 0x80000 | 0x200000;
const RESTACKING: number[] = [EVENT.unmap, EVENT.map, EVENT.configure, EVENT.circulate];
/** A window that is dragged reports every step. */
const SNAPSHOT_INTERVAL_MS = 25;
/** How long a window that may be a locker is given to take the keyboard, before we go above it. */
const GRAB_TIMEOUT_MS = 500;

interface Snapshot extends Lock {
  stack: TopLevel[];
  /** Read only once someone has asked for a work area. */
  panels?: Panels;
}

/** Reads the windows on demand, and follows events only while something of ours shows or the screen is locked. */
export class WindowTracker {
  private readonly context: WindowContext;
  private readonly layout: () => MonitorLayout;
  private readonly onChange: () => void;
  private readonly stacking = new Stacking();
  private last: Snapshot | undefined;
  private fresh = false;
  private following = false;
  private changed = false;
  private suspectSince = 0;
  private updatedAt = Number.NEGATIVE_INFINITY;
  private pendingUpdate: { due: number; cancel: Cancel } | undefined;

  constructor(context: WindowContext, layout: () => MonitorLayout, onChange: () => void) {
    this.context = context;
    this.layout = layout;
    this.onChange = onChange;
  }

  get locked(): boolean {
    return this.snapshot().locked;
  }

  workArea(monitor: Monitor): Box {
    const snapshot = this.snapshot();
    snapshot.panels ??= readPanels(this.context, snapshot.stack);
    return workAreaOf(monitor, this.layout(), snapshot.panels);
  }

  /** Takes a new window, which is on top and not yet mapped. A bare level may stay there, locker or none. */
  add(window: OverlayWindow, words: boolean): void {
    if (words || !window.role.level) this.stacking.place(window, this.snapshot().stack);
    this.follow(true);
    this.stacking.shown.add(window);
    this.fresh = false;
  }

  remove(window: OverlayWindow): void {
    this.stacking.shown.delete(window);
    this.fresh = false;
  }

  handleEvent(type: number, subject: number): void {
    const { atoms } = this.context;
    const matters =
      type === EVENT.property
        ? subject === atoms._NET_WORKAREA
        : type === EVENT.focusIn || type === EVENT.focusOut
          ? this.last?.suspect !== undefined
          : RESTACKING.includes(type) && ![...this.stacking.shown].some(({ id }) => id === subject);
    if (matters) this.invalidate();
  }

  /** Marks the snapshot as out of date. */
  invalidate(): void {
    this.fresh = false;
    if (this.stacking.shown.size === 0 && !this.last?.locked) this.follow(false);
    else this.scheduleUpdate(this.updatedAt + SNAPSHOT_INTERVAL_MS - performance.now());
  }

  close(): void {
    this.pendingUpdate?.cancel();
  }

  private follow(on: boolean): void {
    if (on === this.following) return;
    const { x, setup } = this.context;
    this.following = on;
    x.send("ChangeWindowAttributes", setup.root, { eventMask: ROOT_EVENTS | (on ? CHILDREN_AND_FOCUS : 0) });
  }

  private snapshot(): Snapshot {
    const { context, last } = this;
    if (last && this.fresh) return last;
    this.follow(true);
    // An event that arrives while we wait for the replies resets this.
    this.fresh = true;
    const stack = readTopLevels(context);
    const lock = readLock(context, stack, this.layout().monitors);
    const snapshot = { stack, ...lock, panels: last?.panels && readPanels(context, stack) };
    this.last = snapshot;
    if (snapshot.suspect !== last?.suspect) this.suspectSince = performance.now();
    const fingerprint = ({ locked, panels }: Snapshot): string => JSON.stringify([locked, panels]);
    this.changed ||= last !== undefined && fingerprint(last) !== fingerprint(snapshot);
    if (this.changed || !this.fresh) this.scheduleUpdate(0);
    return snapshot;
  }

  private scheduleUpdate(delay: number): void {
    const due = performance.now() + delay;
    if (this.pendingUpdate && this.pendingUpdate.due <= due) return;
    this.pendingUpdate?.cancel();
    this.pendingUpdate = { due, cancel: after(delay, () => this.context.x.channel.guard(() => this.update())) };
  }

  private update(): void {
    this.pendingUpdate = undefined;
    this.updatedAt = performance.now();
    const { stack, locked, suspect } = this.snapshot();
    const grabWait = suspect ? this.suspectSince + GRAB_TIMEOUT_MS - performance.now() : 0;
    const retry = locked ? undefined : grabWait > 0 ? grabWait : this.stacking.raiseCovered(stack);
    if (retry !== undefined) this.scheduleUpdate(retry);
    this.context.x.channel.flush();
    if (!this.changed) return;
    this.changed = false;
    this.onChange();
  }
}
