// Decides which items are on screen and which wait. It draws nothing and sets no timer.
import { appOf, countByApp, type Ending, fromBusiestApp, type Item, isCritical, lowest } from "./item.ts";

export const MAX_SHOWN = 6;
/** Sticky items and the others each have this limit, so that a flood of one kind ends none of the other. */
export const MAX_WAITING = 100;
/** An item counts as read once it has been on screen for this long, and for this share of its timeout. */
const [READ_MS, READ_SHARE] = [1000, 0.2];

interface QueueEvents {
  /** False while a pause, a lock or the lack of a monitor hides the item. */
  canShow(item: Item): boolean;
  /** The queue has taken the item out for good. */
  onEnd(item: Item, ending: Ending): void;
  now(): number;
}

const isSticky = (item: Item): boolean => item.policy.sticky;

export class Queue {
  /** In the order of the stack. */
  shown: Item[] = [];
  waiting: Item[] = [];
  /** How many were ended for lack of room since the last time that nothing waited. */
  skipped = 0;
  /** Lower than MAX_SHOWN while the screen is too small. */
  private capacity = MAX_SHOWN;
  /** By key, for shown items: whether it came from `waiting`, and when it was drawn. */
  private readonly places = new Map<number, { waited: boolean; drawnAt?: number }>();
  private readonly events: QueueEvents;

  constructor(events: QueueEvents) {
    this.events = events;
  }

  find(matches: (item: Item) => boolean): Item | undefined {
    return this.shown.findLast(matches) ?? this.waiting.findLast(matches);
  }

  /** Adds an item, or replaces the one with its key. */
  put(item: Item): void {
    const list = this.places.has(item.key) ? this.shown : this.waiting;
    const index = list.findIndex(({ key }) => key === item.key);
    if (index >= 0) list[index] = item;
    else if (this.events.canShow(item)) this.admit(item);
    else this.waiting.push(item);
    this.settle();
  }

  /** Adds items that push nothing off the screen. */
  append(items: readonly Item[]): void {
    this.waiting.push(...items);
    this.settle();
  }

  remove(items: readonly Item[]): void {
    for (const { key } of items) {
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

  /** For a screen that is too small for what is on it. False if there is only one item, which stays. */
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
    if (this.places.delete(key)) this.shown = this.shown.filter((item) => item.key !== key);
    else this.waiting = this.waiting.filter((item) => item.key !== key);
  }

  private show(item: Item, waited: boolean): void {
    this.shown.push(item);
    this.places.set(item.key, { waited });
  }

  /** An app's sticky items leave one place for whatever comes next. */
  private exceedsStickyShare(item: Item): boolean {
    return isSticky(item) && countByApp(this.shown.filter(isSticky))(item) >= Math.max(1, this.capacity - 1);
  }

  /** A new item shows at once if there is room, or if another can give way to it. */
  private admit(item: Item): void {
    const overShare = this.exceedsStickyShare(item);
    if (this.shown.length < this.capacity && !overShare) {
      this.show(item, false);
      return;
    }
    const other = overShare ? this.ownStickyBelow(item) : this.itemToGiveWayTo(item);
    if (!other) {
      this.waiting.push(item);
      return;
    }
    const ends = appOf(other) === appOf(item) && this.mayPushOff(other);
    this.takeOut(other.key);
    this.show(item, false);
    if (ends) this.events.onEnd(other, "pushed-off");
    else this.waiting.push(other);
  }

  private ownStickyBelow(item: Item): Item | undefined {
    if (!isCritical(item)) return undefined;
    return this.shown.findLast((other) => appOf(other) === appOf(item) && isSticky(other) && !isCritical(other));
  }

  /** An app takes a place only from itself, or from an app that has more of them. */
  private itemToGiveWayTo(item: Item): Item | undefined {
    const count = countByApp(this.shown);
    const isOwn = (other: Item): boolean => appOf(other) === appOf(item);
    const candidates = this.shown.filter((other) => {
      if (isCritical(item) && !isCritical(other)) return true;
      const lead = count(other) - count(item);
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

  private mayPushOff({ key, policy: { sticky, timeout } }: Item): boolean {
    const drawnAt = this.places.get(key)?.drawnAt;
    if (sticky || timeout === 0 || drawnAt === undefined) return false;
    return this.events.now() - drawnAt >= Math.max(READ_MS, timeout * READ_SHARE);
  }

  /** Critical ones go first, and then the apps take turns. */
  private nextToShow(): Item | undefined {
    if (this.shown.length >= this.capacity || this.waiting.length === 0) return undefined;
    const count = countByApp(this.shown);
    // The last place is kept for a new item, unless the one that waits might otherwise never get a turn.
    const keepsLastPlace = this.shown.length === MAX_SHOWN - 1 && !this.shown.every(isSticky);
    const candidates = this.waiting.filter(
      (item) => this.events.canShow(item) && !(keepsLastPlace && count(item) > 0) && !this.exceedsStickyShare(item),
    );
    return lowest(candidates, (item) => [Number(!isCritical(item)), count(item), Number(!isSticky(item)), item.key]);
  }

  /** The app with the most that wait loses the one that has waited longest. */
  private trim(sticky: boolean): void {
    while (this.waiting.length > MAX_WAITING) {
      const kind = this.waiting.filter((item) => isSticky(item) === sticky);
      if (kind.length <= MAX_WAITING) return;
      const isBusiest = fromBusiestApp(kind);
      const item = kind.find((each) => isBusiest(each) && !isCritical(each)) ?? kind.find(isBusiest);
      if (!item) return;
      this.takeOut(item.key);
      this.skipped += item.count;
      this.events.onEnd(item, "skipped");
    }
  }

  private settle(): void {
    for (const item of this.shown.filter((each) => !this.events.canShow(each))) {
      this.takeOut(item.key);
      this.waiting.push(item);
    }
    for (let item = this.nextToShow(); item; item = this.nextToShow()) {
      this.takeOut(item.key);
      this.show(item, true);
    }
    this.trim(false);
    this.trim(true);
    if (this.waiting.length > 0) return;
    this.skipped = 0;
    this.capacity = MAX_SHOWN;
  }
}
