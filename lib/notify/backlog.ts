import { after, type Cancel } from "../system/loop.ts";
import { type Ending, type Item, isCritical, type Key } from "./item.ts";

const MAX_WAITING = 100;
/** For a transient notification that gives no time. */
const TRANSIENT_MS = 5000;

/** Items that wait for the user to come back or for room on the screen, oldest first. */
export class Backlog {
  items: Item[] = [];
  private readonly expiries = new Map<Key, Cancel>();
  private readonly end: (key: Key, ending: Ending) => void;

  /** `end` is asked to take out an item that may wait no longer. */
  constructor(end: (key: Key, ending: Ending) => void) {
    this.end = end;
  }

  has(key: Key): boolean {
    return this.items.some((item) => item.key === key);
  }

  /** In the place of an item with its key, or else at the back, or at the front. */
  add(item: Item, atFront: boolean = false): void {
    const { key, notification } = item;
    const index = this.items.findIndex((each) => each.key === key);
    this.take(key);
    this.items.splice(index >= 0 ? index : atFront ? 0 : this.items.length, 0, item);
    const time = notification?.transient ? (notification.timeout ?? (isCritical(item) ? 0 : TRANSIENT_MS)) : 0;
    if (time > 0)
      this.expiries.set(
        key,
        after(time, () => this.end(key, "expired")),
      );
    if (this.items.length <= MAX_WAITING) return;
    const [oldest = item] = this.items;
    this.end((this.items.find((each) => !isCritical(each)) ?? oldest).key, "dropped");
  }

  take(key: Key): Item | undefined {
    const item = this.items.find((each) => each.key === key);
    if (item) this.items = this.items.filter((each) => each !== item);
    this.expiries.get(key)?.();
    this.expiries.delete(key);
    return item;
  }

  /** Critical ones go first. */
  next(): Item | undefined {
    const item = this.items.find(isCritical) ?? this.items[0];
    return item && this.take(item.key);
  }
}
