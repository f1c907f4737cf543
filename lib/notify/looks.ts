// From a message and the rules to the things that are shown for it.

import { cleanText } from "../input/clean.ts";
import { type BarContent, timingOf } from "../overlay/bar.ts";
import type { TextLook } from "../overlay/text.ts";
import { cssSides } from "../render/box.ts";
import type { Alignment } from "../render/geometry.ts";
import type { Rule } from "../settings/rules.ts";
import type { StyleBook } from "../settings/style-book.ts";
import { attempt, type Warn } from "../system/error.ts";
import { scalableName } from "../text/font-name.ts";
import { checkMarkup } from "../text/pango.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import { LARGE_TEXT, type Row } from "../widgets/text-style.ts";
import type { CardNotice } from "./card.ts";
import { isAimed } from "./matching.ts";
import type { Notification } from "./notification.ts";
import type { Message } from "./protocol.ts";

export type Notice = { content: BarContent; style: BarStyle } | { rows: Row[]; look: TextLook } | CardNotice;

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
    timeout: rule.timeout ?? base.timeout,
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
    },
    monitor: card.monitor,
    ...timingOf(card),
  };
}

function styleNamed(name: string | undefined, book: StyleBook, warn: Warn): BarStyle {
  const named = book.find(name ?? "notice");
  if (name !== undefined && !named) warn(book.unknown(name));
  return named ?? book.find("notice") ?? book.fallback();
}

/**
 * Later rules win over earlier ones. Only a rule that is aimed at notifications outranks what the sender asks for, or
 * makes a critical one ordinary: the others may have been written with only `osd send` in mind.
 */
export function notificationLook(
  { urgency, timeout, colors, picture }: Notification,
  rules: readonly Rule[],
  book: StyleBook,
  warn: Warn,
): Pick<CardNotice, "style" | "icon"> {
  const aimed: Partial<Rule> = Object.assign({}, ...rules.filter(isAimed));
  const rule: Rule = Object.assign({}, ...rules, aimed);
  const critical = urgency === "critical";
  const base = styleNamed(critical ? (aimed.style ?? "notice_critical") : rule.style, book, warn);
  const { normal, overflow } = base.color;
  const color = { ...base.color, normal: { ...normal, ...colors }, overflow: { ...overflow, ...colors } };
  const style = cardStyle(rule, { ...base, color });
  const spare = style.icon === "auto" && critical ? "warning" : style.icon;
  const icon = aimed.icon === undefined && base.icon !== "none" ? (picture() ?? spare) : style.icon;
  return {
    style: { ...style, timeout: aimed.timeout ?? timeout ?? (critical ? 0 : style.timeout) },
    icon: icon === "auto" ? picture() : icon === "none" ? undefined : icon,
  };
}

export function noticeFor({ text, value }: Message, rule: Rule, book: StyleBook, warn: Warn): Notice {
  const style = cardStyle(rule, styleNamed(rule.style, book, warn));
  // A sender's broken markup is shown as it came.
  const markup = rule.markup === true && attempt(() => checkMarkup(cleanText(text))) === undefined;
  if (rule.image !== undefined) return { rows: [], look: bareLook(rule, style, false) };
  if (cornerOf(rule) && rule.style === undefined && rule.icon === undefined) {
    const rows: Row[] = value === undefined ? [text] : [text, { kind: "percentage", value: Math.min(100, value) }];
    return { rows, look: bareLook(rule, style, markup) };
  }
  return { content: { value, max: 100, alternate: false, label: text || undefined, icon: "none", markup }, style };
}
