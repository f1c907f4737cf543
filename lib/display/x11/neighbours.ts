// The other programs' windows: what covers ours, which are panels, and whether one is a locker.
import type { Box } from "../../render/box.ts";
import { after, type Cancel } from "../../system/loop.ts";
import type { Monitor } from "../display.ts";
import { type Lock, readLock } from "./lockers.ts";
import type { Layout } from "./monitors.ts";
import type { OverlayWindow } from "./overlay-window.ts";
import { EVENT, ROOT_EVENTS } from "./requests.ts";
import { Stacking } from "./stacking.ts";
import { readTopLevels, type TopLevel } from "./top-levels.ts";
import type { WindowContext } from "./window.ts";
import { type Panels, readPanels, workAreaOf } from "./work-area.ts";

const CHILDREN_AND_FOCUS = 0x80000 | 0x200000;
const RESTACKING: number[] = [EVENT.unmap, EVENT.map, EVENT.configure, EVENT.circulate];
/** A window that is dragged reports every step. */
const SURVEY_INTERVAL = 25;
/** How long a window that may be a locker is given to take the keyboard, before we go above it. */
const GRAB_PATIENCE = 500;

interface Survey extends Lock {
  stack: TopLevel[];
  /** Read only once someone has asked for a work area. */
  panels?: Panels;
}

/** Looks when it is asked, and follows events only while something of ours shows or the screen is locked. */
export class Neighbours {
  private readonly context: WindowContext;
  private readonly layout: () => Layout;
  private readonly onChange: () => void;
  private readonly stacking = new Stacking();
  private last: Survey | undefined;
  private fresh = false;
  private following = false;
  private changed = false;
  private suspectSince = 0;
  private reactedAt = Number.NEGATIVE_INFINITY;
  private reaction: { due: number; cancel: Cancel } | undefined;

  constructor(context: WindowContext, layout: () => Layout, onChange: () => void) {
    this.context = context;
    this.layout = layout;
    this.onChange = onChange;
  }

  get locked(): boolean {
    return this.survey().locked;
  }

  workArea(monitor: Monitor): Box {
    const survey = this.survey();
    survey.panels ??= readPanels(this.context, survey.stack);
    return workAreaOf(monitor, this.layout(), survey.panels);
  }

  /** Takes a new window, which is on top and not yet mapped. A bare level may stay there, locker or none. */
  add(window: OverlayWindow, words: boolean): void {
    if (words || !window.role.level) this.stacking.place(window, this.survey().stack);
    this.follow(true);
    this.stacking.shown.add(window);
    this.fresh = false;
  }

  remove(window: OverlayWindow): void {
    this.stacking.shown.delete(window);
    this.fresh = false;
  }

  notice(type: number, subject: number): void {
    const { atoms } = this.context;
    const matters =
      type === EVENT.property
        ? subject === atoms._NET_WORKAREA
        : type === EVENT.focusIn || type === EVENT.focusOut
          ? this.last?.suspect !== undefined
          : RESTACKING.includes(type) && ![...this.stacking.shown].some(({ id }) => id === subject);
    if (matters) this.forget();
  }

  /** What was seen may be out of date. */
  forget(): void {
    this.fresh = false;
    if (this.stacking.shown.size === 0 && !this.last?.locked) this.follow(false);
    else this.reactIn(this.reactedAt + SURVEY_INTERVAL - performance.now());
  }

  close(): void {
    this.reaction?.cancel();
  }

  private follow(on: boolean): void {
    if (on === this.following) return;
    const { x, setup } = this.context;
    this.following = on;
    x.send("ChangeWindowAttributes", setup.root, { eventMask: ROOT_EVENTS | (on ? CHILDREN_AND_FOCUS : 0) });
  }

  private survey(): Survey {
    const { context, last } = this;
    if (last && this.fresh) return last;
    this.follow(true);
    // An event that comes while we wait for the answers takes this back.
    this.fresh = true;
    const stack = readTopLevels(context);
    const lock = readLock(context, stack, this.layout().monitors);
    const survey = { stack, ...lock, panels: last?.panels && readPanels(context, stack) };
    this.last = survey;
    if (survey.suspect !== last?.suspect) this.suspectSince = performance.now();
    const news = ({ locked, panels }: Survey): string => JSON.stringify([locked, panels]);
    this.changed ||= last !== undefined && news(last) !== news(survey);
    if (this.changed || !this.fresh) this.reactIn(0);
    return survey;
  }

  private reactIn(delay: number): void {
    const due = performance.now() + delay;
    if (this.reaction && this.reaction.due <= due) return;
    this.reaction?.cancel();
    this.reaction = { due, cancel: after(delay, () => this.context.x.channel.guard(() => this.react())) };
  }

  private react(): void {
    this.reaction = undefined;
    this.reactedAt = performance.now();
    const { stack, locked, suspect } = this.survey();
    const doubt = suspect ? this.suspectSince + GRAB_PATIENCE - performance.now() : 0;
    const retry = locked ? undefined : doubt > 0 ? doubt : this.stacking.raiseCovered(stack);
    if (retry !== undefined) this.reactIn(retry);
    this.context.x.channel.flush();
    if (!this.changed) return;
    this.changed = false;
    this.onChange();
  }
}
