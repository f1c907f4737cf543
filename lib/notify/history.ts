// The notices that have gone.
import { appOf, type Ending, fromBusiestApp, type StoredNotice, urgencyOf } from "./notice.ts";
import type { HistoryRow } from "./status.ts";

export const MAX_HISTORY = 200;

export interface HistoryEntry {
  readonly notice: StoredNotice;
  readonly ending: Ending;
}

export class History {
  /** Oldest first. No two have the same id. */
  entries: HistoryEntry[] = [];

  find(id: number): HistoryEntry | undefined {
    return this.entries.find(({ notice }) => notice.id === id);
  }

  /** Past the limit, the app with the most entries loses its oldest, so that its flood erases no other app's. */
  add(entry: HistoryEntry): void {
    this.entries.push(entry);
    if (this.entries.length <= MAX_HISTORY) return;
    const notices = this.entries.map(({ notice }) => notice);
    this.entries.splice(notices.findIndex(fromBusiestApp(notices)), 1);
  }

  /** Keeps the entry's place in the order. */
  update(entry: HistoryEntry, notice: StoredNotice): void {
    this.entries = this.entries.map((each) => (each === entry ? { ...entry, notice } : each));
  }

  remove(entry: HistoryEntry | undefined): void {
    this.entries = this.entries.filter((each) => each !== entry);
  }
}

/** Newest first. */
export function historyRows(entries: readonly HistoryEntry[]): HistoryRow[] {
  return entries.toReversed().map(({ notice, ending }) => {
    const { message, notification } = notice;
    const icon = notification ? notification.picture : message.icon;
    return {
      id: notice.id,
      time: new Date(notice.time).toISOString(),
      app: appOf(notice),
      summary: notification ? notification.summary : message.text,
      body: notification?.body.plain ?? "",
      urgency: urgencyOf(notice),
      category: notification?.category ?? "",
      icon: typeof icon === "string" ? icon : null,
      value: (notification ?? message).value ?? null,
      count: notice.count,
      reason: ending,
    };
  });
}
