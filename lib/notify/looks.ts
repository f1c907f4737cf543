// From a notice and its rules to what is drawn for it.
import { findNamedIcon } from "../image/theme.ts";
import { cleanText } from "../input/clean.ts";
import { type BarContent, timingOf } from "../overlay/bar.ts";
import type { TextLook } from "../overlay/text.ts";
import { cssSides } from "../render/box.ts";
import type { Alignment } from "../render/geometry.ts";
import type { Icon } from "../render/icons.ts";
import type { Rule } from "../settings/rules.ts";
import type { StyleBook } from "../settings/style-book.ts";
import { attempt, type Warn } from "../system/error.ts";
import { scalableName } from "../text/font-name.ts";
import { checkMarkup } from "../text/pango.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import { plainText } from "../widgets/notification.ts";
import { LARGE_TEXT, type Row } from "../widgets/text-style.ts";
import type { CardLook } from "./card.ts";
import { DEFAULT_RULE, isSpecific } from "./matching.ts";
import { type Content, isCritical, type Notice } from "./notice.ts";
import { buttonsOf } from "./notification.ts";
import type { Message } from "./protocol.ts";

export type Look = { content: BarContent; style: BarStyle } | { rows: Row[]; textLook: TextLook } | CardLook;

const BARE_TICKS = 30;

function cornerOf({ x, y }: Rule): Alignment | undefined {
  if (x === undefined && y === undefined) return undefined;
  return { horizontal: (x ?? 0) < 0 ? "right" : "left", vertical: (y ?? 0) < 0 ? "bottom" : "top" };
}

function fontOf(rule: Rule, inherited: string | undefined): string | undefined {
  const font = rule.font ?? inherited;
  return rule.size === undefined ? font : `${scalableName(font ?? "Sans").face} ${rule.size}`;
}

function cardStyle(rule: Rule, base: BarStyle): BarStyle {
  const corner = cornerOf(rule);
  return {
    ...base,
    anchor: corner ?? rule.position ?? base.anchor,
    margin: corner ? cssSides([Math.abs(rule.y ?? 0), Math.abs(rule.x ?? 0)]) : base.margin,
    exact: corner !== undefined,
    color:
      rule.color === undefined
        ? base.color
        : { ...base.color, normal: { ...base.color.normal, fg: rule.color, text: rule.color } },
    font: fontOf(rule, base.font),
    icon: rule.icon ?? base.icon,
    monitor: rule.monitor ?? base.monitor,
    fadeIn: rule.fadeIn ?? base.fadeIn,
    fadeOut: rule.fadeOut ?? base.fadeOut,
  };
}

/** An image, or text with no panel, where the card would have hung. */
function bareLook(rule: Rule, card: BarStyle, markup: boolean): TextLook {
  const { horizontal = "center", vertical = "middle" } = card.anchor ?? {};
  const x = { left: card.margin.left, center: 0, right: -card.margin.right }[horizontal];
  const y = { top: card.margin.top, middle: 0, bottom: -card.margin.bottom }[vertical];
  const font = fontOf(rule, undefined) ?? LARGE_TEXT.font;
  const geometry = { horizontal, vertical, x, y, exact: card.exact };
  return {
    style: {
      ...LARGE_TEXT,
      font,
      color: rule.color ?? LARGE_TEXT.color,
      longLines: "wrap",
      barLength: BARE_TICKS,
      markup,
      geometry,
      image: rule.image,
      fromTheme: { font: rule.font === undefined },
    },
    monitor: card.monitor,
    ...timingOf(card),
  };
}

/** The keys of several rules as one. Later rules win over earlier ones, and specific ones over the rest. */
interface MergedRules {
  all: Rule;
  /** Only these outrank what the sender asks for, or make a critical notice ordinary. */
  specific: Partial<Rule>;
}

export function mergeRules(rules: readonly Rule[]): MergedRules {
  const specific: Partial<Rule> = Object.assign({}, ...rules.filter(isSpecific));
  return { all: Object.assign({}, ...rules, specific), specific };
}

/** Undefined leaves it to the style. */
export function requestedTimeout(content: Content, { all, specific }: MergedRules): number | undefined {
  const { timeout } = content.notification ?? content.message;
  return specific.timeout ?? timeout ?? (isCritical(content) ? 0 : all.timeout);
}

export function baseStyle(content: Content, { all, specific }: MergedRules, book: StyleBook, warn?: Warn): BarStyle {
  const name = isCritical(content) ? (specific.style ?? "notice_critical") : all.style;
  const named = book.find(name ?? "notice");
  if (name !== undefined && !named) warn?.(book.unknown(name));
  return named ?? book.find("notice") ?? book.fallback();
}

/** The style with the rules and the sender's colours and time applied, and the icon to draw. */
function styleAndIcon(
  notice: Notice,
  rules: MergedRules,
  book: StyleBook,
  warn: Warn,
): { style: BarStyle; icon?: Icon } {
  const base = baseStyle(notice, rules, book, warn);
  const { normal, overflow } = base.color;
  const colors = notice.notification?.colors;
  const color = { ...base.color, normal: { ...normal, ...colors }, overflow: { ...overflow, ...colors } };
  const style = cardStyle(rules.all, { ...base, color });
  const sent = notice.notification
    ? notice.notification.picture
    : notice.message.icon && findNamedIcon(notice.message.icon);
  const fallback = style.icon === "auto" && isCritical(notice) ? "warning" : style.icon;
  const icon = rules.specific.icon === undefined && base.icon !== "none" ? sent || fallback : style.icon;
  return {
    style: { ...style, timeout: notice.restored ? 0 : (requestedTimeout(notice, rules) ?? style.timeout) },
    icon: icon === "auto" ? sent || undefined : icon === "none" ? undefined : icon,
  };
}

/** Whether a message takes the card of a notification, so that the two are of one width. */
function takesWideCard({ value }: Message, rule: Rule, { layout, orientation, label }: BarStyle): boolean {
  const usualBar = layout !== "stack" && (orientation === "horizontal" || value === undefined) && !label;
  return usualBar && (rule === DEFAULT_RULE || (value !== undefined && rule.style === undefined));
}

function messageLook(notice: Notice, message: Message, rule: Rule, book: StyleBook, warn: Warn): Look {
  const { style, icon } = styleAndIcon(notice, mergeRules([rule]), book, warn);
  const { value } = message;
  const clean = cleanText(message.text);
  // A sender's broken markup is shown as it came.
  const markup = rule.markup === true && attempt(() => checkMarkup(clean)) === undefined;
  const text = notice.count > 1 ? `${clean} ×${notice.count}` : clean;
  if (rule.image !== undefined) return { rows: [], textLook: bareLook(rule, style, false) };
  if (cornerOf(rule) && rule.style === undefined && rule.icon === undefined) {
    const rows: Row[] = value === undefined ? [text] : [text, { kind: "percentage", value: Math.min(100, value) }];
    return { rows, textLook: bareLook(rule, style, markup) };
  }
  if (takesWideCard(message, rule, style)) {
    const body = markup ? { plain: clean, markup: clean } : plainText(clean);
    return { card: { kind: "message", summary: "", body, value, icon, labels: [], count: notice.count }, style };
  }
  const content = { value, max: 100, alternate: false, label: text || undefined, icon: "none", markup };
  return { content, style: { ...style, icon: typeof icon === "string" ? icon : "none" } };
}

/** A message shows once for each of its rules, and a notification once. */
export function looksOf(notice: Notice, book: StyleBook, warn: Warn): Look[] {
  const { message, notification, policy, count } = notice;
  if (message) return policy.rules.map((rule) => messageLook(notice, message, rule, book, warn));
  const { style, icon } = styleAndIcon(notice, mergeRules(policy.rules), book, warn);
  const { summary, body, value } = notification;
  const labels = buttonsOf(notification).map(({ label }) => label);
  return [{ card: { kind: "notification", summary, body, value, icon, labels, count }, style }];
}

/** The line under the stack that counts what is not on screen. */
export function counterLook(text: string, book: StyleBook): Look {
  const style = book.find("notice") ?? book.fallback();
  return {
    card: {
      kind: "counter",
      summary: "",
      body: plainText(text),
      value: undefined,
      icon: undefined,
      labels: [],
      count: 1,
    },
    style: { ...style, timeout: 0 },
  };
}
