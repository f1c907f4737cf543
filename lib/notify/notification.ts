// What a Notify call asks for. Nothing in it is trusted: a hint of the wrong type counts as absent.
import { cleanText } from "../input/clean.ts";
import { MAX_VALUE } from "../input/ranges.ts";
import { parseLiteralColor } from "../render/color.ts";
import type { Icon } from "../render/icons.ts";
import { URGENCIES, type Urgency } from "../settings/rules.ts";
import type { Palette } from "../widgets/bar-style.ts";
import type { RichText } from "../widgets/notification.ts";
import { readBody } from "./markup.ts";
import { MAX_MESSAGE_CHARACTERS } from "./protocol.ts";

export type NotifyArguments = [
  app: string,
  replaces: number,
  icon: string,
  summary: string,
  body: string,
  actions: string[],
  hints: Record<string, unknown>,
  timeout: number,
];

export interface Action {
  key: string;
  label: string;
}

export interface Notification {
  app: string;
  desktopEntry: string;
  category: string;
  urgency: Urgency;
  /** A later one with the same tag, from the same app, takes this one's place. */
  tag: string;
  summary: string;
  body: RichText;
  /** The body as it was sent, with its tags. */
  bodySource: string;
  value: number | undefined;
  picture: Icon | undefined;
  colors: Partial<Palette>;
  /** The default action, if there is one, and the buttons. */
  actions: Action[];
  /** Undefined leaves it to us, and 0 stays. */
  timeout: number | undefined;
  /** It stays after an action. */
  resident: boolean;
  /** Its time runs while it waits, and the history leaves it out. */
  transient: boolean;
}

export const DEFAULT_ACTION = "default";
export const TAG_HINTS: readonly string[] = [
  "x-dunst-stack-tag",
  "x-canonical-private-synchronous",
  "private-synchronous",
  "synchronous",
];
const COLOR_HINTS = { text: "fgcolor", bg: "bgcolor", border: "frcolor", fg: "hlcolor" } as const;
const MAX_NAME_CHARACTERS = 200;
/** Room for the longest text with its tags. */
const MAX_BODY_CHARACTERS = 4 * MAX_MESSAGE_CHARACTERS;
const MAX_BUTTONS = 6;
const MAX_ACTIONS_READ = 32;

/** A copy, because a slice would keep the whole of a huge string alive. */
const cut = (text: unknown, length: number): string =>
  typeof text === "string" ? Buffer.from(text.slice(0, length)).toString() : "";
const name = (text: unknown): string => cut(text, MAX_NAME_CHARACTERS);
const words = (text: string, length: number): string => cleanText(cut(text, length));

/** Senders use every numeric type, and strings too. */
function numberIn(hint: unknown): number {
  const numeric = ["number", "bigint", "boolean"].includes(typeof hint) || (typeof hint === "string" && hint !== "");
  return numeric ? Number(hint) : Number.NaN;
}

const isSet = (hint: unknown): boolean => hint === "true" || numberIn(hint) > 0;

function colorsIn(hints: Record<string, unknown>): Partial<Palette> {
  const given = Object.entries(COLOR_HINTS).filter(([, hint]) => hint in hints);
  const colors = given.map(([key, hint]) => [key, parseLiteralColor(name(hints[hint]))]);
  return Object.fromEntries(colors.filter(([, color]) => color !== undefined));
}

/** `list` holds keys and labels by turns. */
function actionsIn(list: readonly string[]): Action[] {
  const actions: Action[] = [];
  let buttons = 0;
  for (let at = 0; at + 1 < list.length && at < 2 * MAX_ACTIONS_READ; at += 2) {
    const [key = "", label] = [list[at], words(list[at + 1] ?? "", MAX_NAME_CHARACTERS).trim()];
    if (key.length > MAX_MESSAGE_CHARACTERS || actions.some((action) => action.key === key)) continue;
    if (key === DEFAULT_ACTION || (label && buttons++ < MAX_BUTTONS)) actions.push({ key, label });
  }
  return actions;
}

export const buttonsOf = ({ actions }: Notification): Action[] => actions.filter(({ key }) => key !== DEFAULT_ACTION);

/** Where its picture may be found, in the specification's order. */
export function pictureHints([, , icon, , , , hints]: NotifyArguments): unknown[] {
  return [
    hints["image-data"] ?? hints.image_data,
    hints["image-path"] ?? hints.image_path,
    icon,
    hints.icon_data,
    // Most programs' icons are named after their desktop entries.
    name(hints["desktop-entry"]).replaceAll("/", ""),
  ];
}

export function readNotification(call: NotifyArguments, picture?: Icon): Notification {
  const [app, , , summary, body, list, hints, timeout] = call;
  const value = numberIn(hints.value);
  const tag = TAG_HINTS.map((hint) => hints[hint]).find((each) => typeof each === "string" || typeof each === "number");
  const bodySource = words(body, MAX_BODY_CHARACTERS);
  return {
    app: name(app),
    desktopEntry: name(hints["desktop-entry"]),
    category: name(hints.category),
    urgency: URGENCIES[numberIn(hints.urgency)] ?? "normal",
    tag: name(String(tag ?? "")),
    summary: words(summary, MAX_MESSAGE_CHARACTERS).trim(),
    body: readBody(bodySource),
    bodySource,
    value: value >= 0 ? Math.min(value, MAX_VALUE) : undefined,
    picture,
    colors: colorsIn(hints),
    actions: actionsIn(list),
    timeout: timeout < 0 ? undefined : timeout,
    resident: isSet(hints.resident),
    transient: isSet(hints.transient),
  };
}

/** The call that `readNotification` turns into this notification again, but for its picture. */
export function toNotifyArguments(notification: Notification): NotifyArguments {
  const { app, summary, bodySource, actions, category, value, resident, transient, timeout = -1 } = notification;
  const hints: Record<string, unknown> = {
    "desktop-entry": notification.desktopEntry || undefined,
    category: category || undefined,
    urgency: URGENCIES.indexOf(notification.urgency),
    synchronous: notification.tag || undefined,
    value,
    resident: resident || undefined,
    transient: transient || undefined,
  };
  for (const [part, hint] of Object.entries(COLOR_HINTS)) {
    const argb = notification.colors[part as keyof typeof COLOR_HINTS]?.toString(16).padStart(8, "0");
    if (argb) hints[hint] = `#${argb.slice(2)}${argb.slice(0, 2)}`;
  }
  return [app, 0, "", summary, bodySource, actions.flatMap(({ key, label }) => [key, label]), hints, timeout];
}
