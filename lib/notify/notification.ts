// What a Notify call asks for. Nothing in it is trusted: a hint of the wrong type counts as absent.
import { cleanText } from "../input/clean.ts";
import { MAX_VALUE } from "../input/ranges.ts";
import { parseLiteralColor } from "../render/color.ts";
import type { Icon } from "../render/icons.ts";
import { URGENCIES, type Urgency } from "../settings/rules.ts";
import type { Palette } from "../widgets/bar-style.ts";
import type { RichText } from "../widgets/notification.ts";
import { readBody } from "./markup.ts";
import type { Pictures } from "./pictures.ts";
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

export interface Notification {
  app: string;
  desktopEntry: string;
  category: string;
  urgency: Urgency;
  /** A later one with the same tag, from the same app, takes this one's place. */
  tag: string;
  summary: string;
  body: RichText;
  value: number | undefined;
  picture(): Icon | undefined;
  colors: Partial<Palette>;
  hasDefaultAction: boolean;
  buttons: { key: string; label: string }[];
  /** Undefined leaves it to us, and 0 stays. */
  timeout: number | undefined;
  /** It stays after an action. */
  resident: boolean;
  /** Its time runs while it waits. */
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

/** Keys and labels by turns. */
function actionsIn(list: readonly string[]): Notification["buttons"] {
  const pairs = Array.from({ length: Math.min(list.length >> 1, MAX_BUTTONS + 1) }, (_, index) => ({
    key: list[2 * index] ?? "",
    label: words(list[2 * index + 1] ?? "", MAX_NAME_CHARACTERS).trim(),
  }));
  return pairs.filter(({ key }) => key.length <= MAX_MESSAGE_CHARACTERS);
}

export function readNotification(call: NotifyArguments, pictures: Pictures): Notification {
  const [app, , icon, summary, body, list, hints, timeout] = call;
  const actions = actionsIn(list);
  const value = numberIn(hints.value);
  const tag = TAG_HINTS.map((hint) => hints[hint]).find((each) => typeof each === "string" || typeof each === "number");
  const desktopEntry = name(hints["desktop-entry"]);
  return {
    app: name(app),
    desktopEntry,
    category: name(hints.category),
    urgency: URGENCIES[numberIn(hints.urgency)] ?? "normal",
    tag: name(String(tag ?? "")),
    summary: words(summary, MAX_MESSAGE_CHARACTERS).trim(),
    body: readBody(words(body, MAX_BODY_CHARACTERS)),
    value: value >= 0 ? Math.min(value, MAX_VALUE) : undefined,
    picture: pictures.firstOf([
      hints["image-data"] ?? hints.image_data,
      hints["image-path"] ?? hints.image_path,
      icon,
      hints.icon_data,
      // Most programs' icons are named after their desktop entries.
      desktopEntry.replaceAll("/", ""),
    ]),
    colors: colorsIn(hints),
    hasDefaultAction: actions.some(({ key }) => key === DEFAULT_ACTION),
    buttons: actions.filter(({ key, label }) => key !== DEFAULT_ACTION && label).slice(0, MAX_BUTTONS),
    timeout: timeout < 0 ? undefined : timeout,
    resident: isSet(hints.resident),
    transient: isSet(hints.transient),
  };
}
