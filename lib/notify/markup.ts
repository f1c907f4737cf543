// A notification's body, from whatever a sender wrote to Pango markup that holds only what we allow.
import { cleanText } from "../input/clean.ts";
import { parseLiteralColor } from "../render/color.ts";
import { escapeMarkup, MAX_BODY_LINES, type RichText } from "../widgets/notification.ts";
import { MAX_MESSAGE_CHARACTERS } from "./protocol.ts";

/** Pango's span attributes. */
type Format = Record<string, string>;

const UNDERLINED: Format = { underline: "single" };
const [BOLD, ITALIC, MONOSPACE]: [Format, Format, Format] = [
  { weight: "bold" },
  { style: "italic" },
  { face: "monospace" },
];
const FORMATS: Record<string, Format> = {
  b: BOLD,
  strong: BOLD,
  i: ITALIC,
  em: ITALIC,
  u: UNDERLINED,
  a: UNDERLINED,
  tt: MONOSPACE,
  code: MONOSPACE,
};
const WEIGHT = /^(thin|(ultra|semi)?light|book|normal|medium|(semi|ultra)?bold|(ultra)?heavy|[1-9]00)$/;
const STYLE = /^(normal|italic|oblique)$/;
const FAMILY = /^[\p{L}\p{N}][\p{L}\p{N} ,._+-]{0,99}$/u;
/** Each font takes milliseconds to find, so text that asks for more is drawn in the usual one. */
const MAX_FONTS = 8;
/** Anything else in angle brackets, such as a mail address, is text. */
const TAGS = "b|i|u|a|img|br|span|font|big|small|tt|s|sub|sup|em|strong|code|p|div|markup";
const VALUE = `"[^"]*"|'[^']*'|[^\\s"'<>]+`;
const TAG = new RegExp(`<(/?)(${TAGS})((?:\\s+[\\w-]+\\s*=\\s*(?:${VALUE}))*)\\s*(/?)>`, "gi");
const ATTRIBUTE = new RegExp(`\\s([\\w-]+)\\s*=\\s*(${VALUE})`, "g");
const COLOR_KEYS = { foreground: ["foreground", "fgcolor", "color"], background: ["background", "bgcolor"] };
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", nbsp: "\xa0" };

function decodeEntities(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos|nbsp)|#(\d{1,7}|[xX][\da-fA-F]{1,6}));/g,
    (typed: string, name?: string, number?: string) => {
      const code = Number(`0${number}`);
      return name ? (ENTITIES[name] ?? typed) : code <= 0x10ffff ? cleanText(String.fromCodePoint(code)) : typed;
    },
  );
}

function attributesOf(text: string): Map<string, string> {
  const pairs = [...text.matchAll(ATTRIBUTE)];
  return new Map(pairs.map(([, key = "", value = ""]) => [key.toLowerCase(), value.replace(/^["']|["']$/g, "")]));
}

function colorsOf(attributes: Map<string, string>): Format {
  const format: Format = {};
  for (const [key, spellings] of Object.entries(COLOR_KEYS)) {
    const color = parseLiteralColor(spellings.map((each) => attributes.get(each)).find(Boolean) ?? "");
    if (color) format[key] = `#${(color & 0xffffff).toString(16).padStart(6, "0")}`;
  }
  return format;
}

/** A description such as "Fira Code Bold 12" gives a family, a weight and a style. Its size is left out. */
function fontOf(attributes: Map<string, string>): Format {
  const first = (...keys: string[]): string | undefined => keys.map((key) => attributes.get(key)?.trim()).find(Boolean);
  const words = (first("font", "font_desc") ?? "").slice(0, 200).split(/\s+/);
  const described: Format = {};
  for (let word = words.at(-1); word !== undefined; word = words.at(-1)) {
    const lower = word.toLowerCase().replace("-", "");
    if (STYLE.test(lower)) described.style = lower;
    else if (!/^[\d.]+(px)?$/.test(lower)) {
      if (!WEIGHT.test(lower)) break;
      described.weight = lower;
    }
    words.pop();
  }
  const valid = (pattern: RegExp, key: string, value: string = ""): Format =>
    pattern.test(value) ? { [key]: value } : {};
  return {
    ...described,
    ...valid(FAMILY, "face", first("font_family", "face") ?? words.join(" ")),
    ...valid(WEIGHT, "weight", first("font_weight", "weight")?.toLowerCase()),
    ...valid(STYLE, "style", first("font_style", "style")?.toLowerCase()),
  };
}

function spanFormat(text: string): Format {
  const attributes = attributesOf(text);
  return { ...fontOf(attributes), ...colorsOf(attributes) };
}

/** Each stretch of text with its format. Tags need not be closed, or closed in order. */
function runsOf(source: string): [text: string, format: Format][] {
  const runs: [string, Format][] = [];
  const open: { name: string; format: Format }[] = [];
  const fonts = new Set<string>();
  const add = (text: string): void => {
    if (!text) return;
    const format: Format = Object.assign({}, ...open.map((each) => each.format));
    const { face, weight, style, ...withoutFont } = format;
    const font = [face, weight, style].join();
    if (fonts.size < MAX_FONTS) fonts.add(font);
    runs.push([decodeEntities(text), fonts.has(font) ? format : withoutFont]);
  };
  let at = 0;
  for (const tag of source.matchAll(TAG)) {
    const [whole, closing, written = "", attributes = "", empty] = tag;
    const name = written.toLowerCase();
    add(source.slice(at, tag.index));
    at = tag.index + whole.length;
    if (name === "br" || (closing && (name === "p" || name === "div"))) add("\n");
    else if (name === "img") add(attributesOf(attributes).get("alt") ?? "");
    else if (closing) {
      const index = open.findLastIndex((each) => each.name === name);
      if (index >= 0) open.splice(index, 1);
    } else if (!empty) open.push({ name, format: FORMATS[name] ?? spanFormat(attributes) });
  }
  add(source.slice(at));
  return runs;
}

/** `source` holds no control characters but newlines. */
export function readBody(source: string): RichText {
  const runs = runsOf(source);
  const whole = runs.map(([text]) => text).join("");
  const start = /^\n*/.exec(whole)?.[0].length ?? 0;
  const lines = whole.slice(start, start + MAX_MESSAGE_CHARACTERS).split("\n");
  const kept = lines.slice(0, MAX_BODY_LINES).join("\n").trimEnd();
  const ending = whole.slice(start + kept.length).trim() ? "…" : "";
  let at = -start;
  const spans = runs.map(([text, format]) => {
    const part = escapeMarkup(kept.slice(Math.max(0, at), Math.max(0, at + text.length)).toWellFormed());
    at += text.length;
    const attributes = Object.entries(format).map(([key, value]) => ` ${key}="${value}"`);
    return part && attributes.length ? `<span${attributes.join("")}>${part}</span>` : part;
  });
  return { plain: kept.toWellFormed() + ending, markup: spans.join("") + ending };
}
