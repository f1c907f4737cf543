// A notice is one thing that the notifier shows: a message from a socket, or a notification from the bus.
import type { Rule, Urgency } from "../settings/rules.ts";
import type { Notification } from "./notification.ts";
import type { Message } from "./protocol.ts";

export type Content =
  { message: Message; notification?: undefined } | { message?: undefined; notification: Notification };

/** Why a notice has gone, in the words that the history prints. */
export const ENDINGS = [
  "expired",
  "dismissed",
  "action",
  "closed",
  "replaced",
  "pushed-off",
  "skipped",
  "dropped",
  "unmatched",
] as const;
export type Ending = (typeof ENDINGS)[number];

/** What a notice's content and the rules decide about it. */
export interface Policy {
  /** The rules that give it its look. */
  rules: readonly Rule[];
  /** Milliseconds on screen; 0 is for ever. */
  timeout: number;
  /** It asked to stay, has buttons or is critical, so other notices never end it. */
  sticky: boolean;
  /** It is transient or a level, so it is of no use after a restart. */
  ephemeral: boolean;
  history: boolean;
  ignorePause: boolean;
}

/** What is stored of a notice. A change makes a new object, so `===` tells whether it has changed. */
export type StoredNotice = Content & {
  /** Rises with each new notice. A replacement inherits it, and with it the place on screen. */
  readonly key: number;
  /** What users name it by. For a notification, the id that its sender got. */
  readonly id: number;
  /** The ids whose senders are still owed a NotificationClosed, oldest first. */
  readonly openIds: readonly number[];
  /** How many identical ones are folded into it. */
  readonly count: number;
  /** When its newest version came, in ms since 1970. */
  readonly time: number;
  /** Its sender names it by an id or a tag, in order to replace it. */
  readonly replaces: boolean;
  /** The user brought it back from the history. */
  readonly restored: boolean;
};

export type Notice = StoredNotice & { readonly policy: Policy };

export const appOf = ({ notification }: Content): string =>
  notification ? notification.app || notification.desktopEntry : "osd send";
export const urgencyOf = (content: Content): Urgency => (content.notification ?? content.message).urgency ?? "normal";
export const isCritical = (content: Content): boolean => urgencyOf(content) === "critical";

export const textOf = ({ message, notification }: Content): string =>
  notification ? `${notification.summary}\n${notification.body.plain}` : message.text;

/** Whether the two would look and act alike, pictures and colours aside. */
export function isIdentical(one: Content, other: Content): boolean {
  if (one.message && other.message) {
    const fields = ["text", "value", "icon", "urgency", "timeout"] as const;
    return fields.every((field) => one.message[field] === other.message[field]);
  }
  const [a, b] = [one.notification, other.notification];
  const fields = ["summary", "bodySource", "app", "value", "urgency", "timeout", "transient", "resident"] as const;
  if (!a || !b || fields.some((field) => a[field] !== b[field])) return false;
  return JSON.stringify(a.actions) === JSON.stringify(b.actions);
}

function countsOf(notices: readonly Content[]): Map<string, number> {
  const counts = new Map<string, number>();
  // A flood is long runs of one app, and this is called for each of its notices.
  for (let [start, end] = [0, 1]; start < notices.length; start = end++) {
    const app = appOf(notices[start] as Content);
    while (end < notices.length && appOf(notices[end] as Content) === app) end++;
    counts.set(app, (counts.get(app) ?? 0) + end - start);
  }
  return counts;
}

/** Gives the number of `notices` that are from the same app as its argument. */
export function countByApp(notices: readonly Content[]): (notice: Content) => number {
  const counts = countsOf(notices);
  return (notice) => counts.get(appOf(notice)) ?? 0;
}

/** Gives a test for the notices of the app that has the most, or of those apps that tie. */
export function fromBusiestApp(notices: readonly Content[]): (notice: Content) => boolean {
  const counts = countsOf(notices);
  const most = Math.max(...counts.values());
  return (notice) => counts.get(appOf(notice)) === most;
}

/** The notice with the lowest rank. Ranks are compared number by number, and the earlier notice wins a tie. */
export function lowest<T>(notices: readonly T[], rankOf: (notice: T) => readonly number[]): T | undefined {
  let best: { notice: T; rank: readonly number[] } | undefined;
  for (const notice of notices) {
    const rank = rankOf(notice);
    const at = best ? rank.findIndex((number, index) => number !== best?.rank[index]) : -1;
    if (!best || (rank[at] ?? 0) < (best.rank[at] ?? 0)) best = { notice, rank };
  }
  return best?.notice;
}
