// Decides which notices are on screen and which wait. It draws nothing and sets no timer.
import { appOf, countByApp, type Ending, fromBusiestApp, isCritical, lowest, type Notice } from "./notice.ts";

export const MAX_SHOWN = 6;
/** Sticky notices and the others each have this limit, so that a flood of one kind ends none of the other. */
export const MAX_WAITING = 100;
/** A notice counts as read once it has been on screen for this long, and for this share of its timeout. */
const [READ_MS, READ_SHARE] = [1000, 0.2];

interface QueueEvents {
  /** False while a pause, a lock or the lack of a monitor hides the notice. */
  canShow(notice: Notice): boolean;
  /** The queue has taken the notice out for good. */
  onEnd(notice: Notice, ending: Ending): void;
  now(): number;
}

const isSticky = (notice: Notice): boolean => notice.policy.sticky;

export class Queue {
  /** In the order of the stack. */
  shown: Notice[] = [];
  waiting: Notice[] = [];
  /** How many were ended for lack of room since the last time that nothing waited. */
  skipped = 0;
  /** Lower than MAX_SHOWN while the screen is too small. */
  private capacity = MAX_SHOWN;
  /** By key, for shown notices: whether it came from `waiting`, and when it was drawn. */
  private readonly places = new Map<number, { waited: boolean; drawnAt?: number }>();
  private readonly events: QueueEvents;

  constructor(events: QueueEvents) {
    this.events = events;
  }

  find(matches: (notice: Notice) => boolean): Notice | undefined {
    return this.shown.findLast(matches) ?? this.waiting.findLast(matches);
  }

  /** Adds a notice, or replaces the one with its key. */
  put(notice: Notice): void {
    const list = this.places.has(notice.key) ? this.shown : this.waiting;
    const index = list.findIndex(({ key }) => key === notice.key);
    if (index >= 0) list[index] = notice;
    else if (this.events.canShow(notice)) this.admit(notice);
    else this.waiting.push(notice);
    this.settle();
  }

  /** Adds notices that push nothing off the screen. */
  append(notices: readonly Notice[]): void {
    this.waiting.push(...notices);
    this.settle();
  }

  remove(notices: readonly Notice[]): void {
    for (const { key } of notices) {
      // A tall card may have made room for two short ones, so one more is tried.
      if (this.places.has(key)) this.capacity = Math.min(MAX_SHOWN, this.capacity + 1);
      this.takeOut(key);
    }
    this.settle();
  }

  markDrawn(key: number): void {
    const place = this.places.get(key);
    if (place) place.drawnAt = this.events.now();
  }

  /** For a screen that is too small for what is on it. False if there is only one notice, which stays. */
  shrink(): boolean {
    const last = this.shown.at(-1);
    if (!last || this.shown.length === 1) return false;
    const waited = this.places.get(last.key)?.waited;
    this.takeOut(last.key);
    this.capacity = this.shown.length;
    if (waited) this.waiting.push(last);
    else this.admit(last);
    this.settle();
    return true;
  }

  /** Call it when the screen, or the answer of `canShow`, may have changed. */
  refresh(): void {
    this.capacity = MAX_SHOWN;
    this.settle();
  }

  private takeOut(key: number): void {
    if (this.places.delete(key)) this.shown = this.shown.filter((notice) => notice.key !== key);
    else this.waiting = this.waiting.filter((notice) => notice.key !== key);
  }

  private show(notice: Notice, waited: boolean): void {
    this.shown.push(notice);
    this.places.set(notice.key, { waited });
  }

  /** An app's sticky notices leave one place for whatever comes next. */
  private exceedsStickyShare(notice: Notice): boolean {
    return isSticky(notice) && countByApp(this.shown.filter(isSticky))(notice) >= Math.max(1, this.capacity - 1);
  }

  /** A new notice shows at once if there is room, or if another can give way to it. */
  private admit(notice: Notice): void {
    const overShare = this.exceedsStickyShare(notice);
    if (this.shown.length < this.capacity && !overShare) {
      this.show(notice, false);
      return;
    }
    const other = overShare ? this.ownStickyBelow(notice) : this.noticeToGiveWayTo(notice);
    if (!other) {
      this.waiting.push(notice);
      return;
    }
    const ends = appOf(other) === appOf(notice) && this.mayPushOff(other);
    this.takeOut(other.key);
    this.show(notice, false);
    if (ends) this.events.onEnd(other, "pushed-off");
    else this.waiting.push(other);
  }

  private ownStickyBelow(notice: Notice): Notice | undefined {
    if (!isCritical(notice)) return undefined;
    return this.shown.findLast((other) => appOf(other) === appOf(notice) && isSticky(other) && !isCritical(other));
  }

  /** An app takes a place only from itself, or from an app that has more of them. */
  private noticeToGiveWayTo(notice: Notice): Notice | undefined {
    const count = countByApp(this.shown);
    const isOwn = (other: Notice): boolean => appOf(other) === appOf(notice);
    const candidates = this.shown.filter((other) => {
      if (isCritical(notice) && !isCritical(other)) return true;
      const lead = count(other) - count(notice);
      return isSticky(other) ? lead >= 2 : isOwn(other) || lead >= 1;
    });
    return lowest(candidates, (other) => [
      Number(isSticky(other)),
      Number(isCritical(other)),
      -count(other) - (isOwn(other) ? 1.5 : 0),
      // The oldest of the others has been seen longest. Of the sticky ones, the first to come keeps its place.
      isSticky(other) ? -other.key : 0,
    ]);
  }

  private mayPushOff({ key, policy: { sticky, timeout } }: Notice): boolean {
    const drawnAt = this.places.get(key)?.drawnAt;
    if (sticky || timeout === 0 || drawnAt === undefined) return false;
    return this.events.now() - drawnAt >= Math.max(READ_MS, timeout * READ_SHARE);
  }

  /** Critical ones go first, and then the apps take turns. */
  private nextToShow(): Notice | undefined {
    if (this.shown.length >= this.capacity || this.waiting.length === 0) return undefined;
    const count = countByApp(this.shown);
    // The last place is kept for a new notice, unless the one that waits might otherwise never get a turn.
    const keepsLastPlace = this.shown.length === MAX_SHOWN - 1 && !this.shown.every(isSticky);
    const candidates = this.waiting.filter(
      (notice) =>
        this.events.canShow(notice) && !(keepsLastPlace && count(notice) > 0) && !this.exceedsStickyShare(notice),
    );
    return lowest(candidates, (notice) => [
      Number(!isCritical(notice)),
      count(notice),
      Number(!isSticky(notice)),
      notice.key,
    ]);
  }

  /** The app with the most that wait loses the one that has waited longest. */
  private trim(sticky: boolean): void {
    while (this.waiting.length > MAX_WAITING) {
      const kind = this.waiting.filter((notice) => isSticky(notice) === sticky);
      if (kind.length <= MAX_WAITING) return;
      const isBusiest = fromBusiestApp(kind);
      const notice = kind.find((each) => isBusiest(each) && !isCritical(each)) ?? kind.find(isBusiest);
      if (!notice) return;
      this.takeOut(notice.key);
      this.skipped += notice.count;
      this.events.onEnd(notice, "skipped");
    }
  }

  private settle(): void {
    for (const notice of this.shown.filter((each) => !this.events.canShow(each))) {
      this.takeOut(notice.key);
      this.waiting.push(notice);
    }
    for (let notice = this.nextToShow(); notice; notice = this.nextToShow()) {
      this.takeOut(notice.key);
      this.show(notice, true);
    }
    this.trim(false);
    this.trim(true);
    if (this.waiting.length > 0) return;
    this.skipped = 0;
    this.capacity = MAX_SHOWN;
  }
}
