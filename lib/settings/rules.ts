// The keys of the notifier's rules.
import { isScalar, type Node } from "../formats/tree.ts";
import type { Color } from "../render/color.ts";
import { type Alignment, MAX_PIXELS } from "../render/geometry.ts";
import {
  color,
  flag,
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

export interface Rule {
  /** In lower case. With no condition at all, the rule takes everything that no other rule does. */
  keywords: string[];
  /** In lower case. These three match only notifications. */
  app?: string[];
  category?: string[];
  urgency?: Urgency[];
  drop?: boolean;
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

export const readRules: Reader<Rule[]> = listOf(
  record<Rule>({
    keywords: (node) =>
      (node.kind === "string" ? node.value.split(/\s+/) : words(node))
        .filter(Boolean)
        .map((each) => each.toLowerCase()),
    app: names,
    category: names,
    urgency: (node) => itemsOf(node).map(oneOf(...URGENCIES)),
    drop: flag,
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
