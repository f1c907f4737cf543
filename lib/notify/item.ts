import type { Rule } from "../settings/rules.ts";
import type { Notification } from "./notification.ts";
import type { Message } from "./protocol.ts";

/** A later item with the same key takes the place of an earlier one. */
export type Key = string | symbol;
export type Ending = "expired" | "dismissed" | "closed" | "dropped";

/** The way back to a notification's sender. */
export interface Replies {
  onEnd(ending: Ending): void;
  onAction(key: string): void;
}

/** A message from a socket, or a notification from the bus, with the rules that it matched. */
export type Item = { key: Key; rules: readonly Rule[] } & (
  | { message: Message; notification?: undefined; replies?: undefined }
  | { message?: undefined; notification: Notification; replies: Replies }
);

export const isCritical = (item: Item): boolean => item.notification?.urgency === "critical";
