// The items that have gone.
import { appOf, type Ending, fromBusiestApp, type StoredItem, urgencyOf } from "./item.ts";
import type { HistoryRow } from "./status.ts";

export const MAX_HISTORY = 200;

export interface HistoryEntry {
  readonly item: StoredItem;
  readonly ending: Ending;
}

export class History {
  /** Oldest first. No two have the same id. */
  entries: HistoryEntry[] = [];

  find(id: number): HistoryEntry | undefined {
    return this.entries.find(({ item }) => item.id === id);
  }

  /** Past the limit, the app with the most entries loses its oldest, so that its flood erases no other app's. */
  add(entry: HistoryEntry): void {
    this.entries.push(entry);
    if (this.entries.length <= MAX_HISTORY) return;
    const items = this.entries.map(({ item }) => item);
    this.entries.splice(items.findIndex(fromBusiestApp(items)), 1);
  }

  /** Keeps the entry's place in the order. */
  update(entry: HistoryEntry, item: StoredItem): void {
    this.entries = this.entries.map((each) => (each === entry ? { ...entry, item } : each));
  }

  remove(entry: HistoryEntry | undefined): void {
    this.entries = this.entries.filter((each) => each !== entry);
  }
}

/** Newest first. */
export function historyRows(entries: readonly HistoryEntry[]): HistoryRow[] {
  return entries.toReversed().map(({ item, ending }) => {
    const { message, notification } = item;
    const icon = notification ? notification.picture : message.icon;
    return {
      id: item.id,
      time: new Date(item.time).toISOString(),
      app: appOf(item),
      summary: notification ? notification.summary : message.text,
      body: notification?.body.plain ?? "",
      urgency: urgencyOf(item),
      category: notification?.category ?? "",
      icon: typeof icon === "string" ? icon : null,
      value: (notification ?? message).value ?? null,
      count: item.count,
      reason: ending,
    };
  });
}
