// The keys of the notifier's rules.
import type { Color } from "../render/color.ts";
import { type Alignment, MAX_PIXELS } from "../render/geometry.ts";
import { color, flag, listOf, milliseconds, number, type Reader, record, text, whole, word, words } from "./read.ts";
import { anchor, filePath, icon } from "./style.ts";

export interface Rule {
  /** In lower case. With none, the rule takes every message that no other rule does. */
  keywords: string[];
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

export const readRules: Reader<Rule[]> = listOf(
  record<Rule>({
    keywords: (node) =>
      (node.kind === "string" ? node.value.split(/\s+/) : words(node))
        .filter(Boolean)
        .map((each) => each.toLowerCase()),
    image: filePath,
    position: anchor,
    x: coordinate,
    y: coordinate,
    color,
    size: number(1, 700),
    font: text,
    markup: flag,
    style: text,
    icon,
    monitor: word,
    timeout: milliseconds,
    fadeIn: milliseconds,
    fadeOut: milliseconds,
  }),
  { keywords: [] },
  (rule) => rule,
);
