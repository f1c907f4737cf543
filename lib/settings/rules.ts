// The keys of the notifier's rules.
import { isScalar, type Node } from "../formats/tree.ts";
import type { Color } from "../render/color.ts";
import { type Alignment, MAX_PIXELS } from "../render/geometry.ts";
import {
  color,
  flag,
  key,
  listOf,
  milliseconds,
  number,
  oneOf,
  type Reader,
  record,
  text,
  whole,
  word,
  words,
} from "./read.ts";
import { anchor, filePath, icon } from "./style.ts";

/** By the numbers that notifications give them. */
export const URGENCIES = ["low", "normal", "critical"] as const;
export type Urgency = (typeof URGENCIES)[number];

/** The lowest urgency that shows during a pause. */
export const PAUSE_LEVELS = ["none", "critical", "normal"] as const;
export type PauseLevel = (typeof PAUSE_LEVELS)[number];

export interface Rule {
  /** In lower case. With no condition at all, the rule takes everything that no other rule does. */
  keywords: string[];
  /** In lower case. These two match only notifications. */
  app?: string[];
  category?: string[];
  /** Matches notifications, and messages that state an urgency. */
  urgency?: Urgency[];
  drop?: boolean;
  history?: boolean;
  ignorePause?: boolean;
  /** Shows this in place of the text. */
  image?: string;
  position?: Alignment;
  /** Pixels from the left and top, or when negative from the right and bottom. They make the text stand bare. */
  x?: number;
  y?: number;
  color?: Color;
  /** Points. */
  size?: number;
  font?: string;
  markup?: boolean;
  style?: string;
  icon?: string;
  monitor?: string;
  timeout?: number;
  fadeIn?: number;
  fadeOut?: number;
}

const coordinate = whole(-MAX_PIXELS, MAX_PIXELS);
const itemsOf = (node: Node): Node[] => (isScalar(node) || node.kind === "group" ? [node] : node.items);
const names = (node: Node): string[] => itemsOf(node).map((item) => word(item).toLowerCase());

const NAMES = { type: "a word, or a list of words" };

export const readRules: Reader<Rule[]> = listOf(
  record<Rule>({
    keywords: key(
      (node) =>
        (node.kind === "string" ? node.value.split(/\s+/) : words(node))
          .filter(Boolean)
          .map((each) => each.toLowerCase()),
      "Matches text that holds one of these, in any letter case",
      { type: "a list, or words with spaces between" },
    ),
    app: key(names, "Matches a notification's app name or desktop entry, in any letter case", NAMES),
    category: key(names, "Matches a notification's category or its class: device covers device.added", NAMES),
    urgency: key((node) => itemsOf(node).map(oneOf(...URGENCIES)), "Matches this urgency", {
      type: "low, normal or critical, or a list of them",
    }),
    drop: key(flag, "Show nothing, and keep nothing in the history", { default: "false" }),
    history: key(flag, "Keep it in the history once it has gone", {
      default: "true, but for transient ones and levels",
    }),
    ignorePause: key(flag, "Show it during a pause too", { default: "false" }),
    image: key(filePath, "Show this file in place of a message's text"),
    position: key(anchor, "Where it hangs, as a style's anchor"),
    x: key(coordinate, "Pixels from the left, or if negative from the right"),
    y: key(coordinate, "Pixels from the top, or if negative from the bottom"),
    color: key(color, "The colour of the text and the bar"),
    size: key(number(1, 700), "The font's size in points"),
    font: key(text, "The font"),
    markup: key(flag, "Read a message as Pango markup", { default: "false" }),
    style: key(text, "The style to draw it in", { default: '"notice"' }),
    icon: key(icon, "An icon's name, or an image file"),
    monitor: key(word, "The monitor, as for --monitor"),
    timeout: key(milliseconds, "How long it stays, in milliseconds; 0 is for ever"),
    fadeIn: key(milliseconds, "How long it takes to appear, in milliseconds"),
    fadeOut: key(milliseconds, "How long it takes to go, in milliseconds"),
  }),
  { keywords: [] },
  (rule) => rule,
);
