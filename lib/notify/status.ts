// What the notifier tells its clients, and how `osd notices` prints it.
import { formatTime } from "../system/wall-clock.ts";

export interface NotifierStatus {
  paused: boolean;
  /** During a pause: the lowest urgency that still shows, or `none`. */
  allow: string | null;
  /** When the pause ends by itself, as an ISO time. */
  until: string | null;
  shown: number;
  waiting: number;
  history: number;
  /** Whether it takes the session's notifications. */
  dbus: boolean;
}

/** One entry of `osd notices history --json`. */
export interface HistoryRow {
  id: number;
  /** When it came, as an ISO time. */
  time: string;
  app: string;
  summary: string;
  body: string;
  urgency: string;
  category: string;
  icon: string | null;
  value: number | null;
  count: number;
  reason: string;
}

const DAY_MS = 86_400_000;
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;
const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** On one line, with nothing in it that a terminal would obey. */
export const printable = (text: string): string => text.replace(/\s*\n\s*/g, " ").replace(UNSAFE, escaped);

/** JSON itself leaves the controls from U+007F up as they are. */
export const jsonLine = (value: unknown): string => `${JSON.stringify(value).replace(UNSAFE, escaped)}\n`;

function shortTime(iso: string): string {
  const time = Date.parse(iso);
  return formatTime(Math.abs(Date.now() - time) < DAY_MS ? "%H:%M" : "%F %H:%M", time);
}

export function statusLine(status: NotifierStatus | undefined, json: boolean): string {
  const none = { paused: false, allow: null, until: null, shown: 0, waiting: 0, history: 0, dbus: false };
  if (json) return jsonLine({ running: status !== undefined, ...(status ?? none) });
  if (!status) return "no notifier is running\n";
  const { paused, allow, until, shown, waiting } = status;
  const extras = [allow && allow !== "none" ? `, allowing ${allow}` : "", until ? `, until ${shortTime(until)}` : ""];
  return `${paused ? "paused" : "active"}, ${shown} shown, ${waiting} waiting${extras.join("")}\n`;
}

export function historyLines(rows: readonly HistoryRow[]): string {
  const cells = rows.map(({ id, time, app, reason, summary, body, count, value }) => {
    const words = [summary, body].filter(Boolean).join(": ");
    const text = [words, value === null ? "" : `${value}%`, count > 1 ? `×${count}` : ""].filter(Boolean).join(" ");
    return [`${id}`, shortTime(time), printable(app) || "-", reason, printable(text)];
  });
  const MAX_COLUMN = 24;
  const widthOf = (column: number): number =>
    Math.min(MAX_COLUMN, Math.max(...cells.map((row) => row[column]?.length ?? 0)));
  const widths = [0, 1, 2, 3].map(widthOf);
  return cells
    .map(
      (row) =>
        `${row
          .map((cell, column) => cell.padEnd(widths[column] ?? 0))
          .join("  ")
          .trimEnd()}\n`,
    )
    .join("");
}
