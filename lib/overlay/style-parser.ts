// How `osd bar` reads a line and finds its look.
import { findNamedIcon } from "../image/theme.ts";
import { parseProgress } from "../input/progress.ts";
import { findIcon } from "../render/icons.ts";
import type { StyleBook } from "../settings/style-book.ts";
import type { Warn } from "../system/error.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import type { LineParser } from "./bar-feed.ts";

export interface StyleChoice {
  style: string | undefined;
  max: number;
  /** These win over the style's. */
  timeout: number | undefined;
  animate: boolean;
  /** In place of the card, where no style is named. */
  fallback?: BarStyle;
}

interface Chosen {
  style: BarStyle;
  icon: string | undefined;
}

/** The style and the icon that the names on a line ask for. */
function chooseStyle(book: StyleBook, names: readonly string[], choice: StyleChoice, warn: Warn): Chosen {
  // Searching the icon theme is slow, so it is done only for a name that is not a style.
  const iconFor = (name: string): string | undefined =>
    name === choice.style || name === "default" || book.find(name) ? findIcon(name) : findNamedIcon(name);
  const known = (name: string): BarStyle | undefined => {
    const style = book.find(name);
    if (!style && !iconFor(name) && name !== "default") warn(book.unknown(name));
    return style;
  };
  const wanted = choice.style === undefined ? names : [...names, choice.style];
  const style = wanted.map(known).find(Boolean) ?? book.fallback(choice.fallback);
  const { timeout = style.timeout } = choice;
  return {
    style: { ...style, timeout, animate: style.animate && choice.animate },
    icon: wanted.map(iconFor).find(Boolean),
  };
}

export function styleParser(book: () => StyleBook, choice: StyleChoice, warn: Warn): LineParser {
  // Most lines are a bare value, whose style changes only with the book.
  let usual: { book: StyleBook; chosen: Chosen } | undefined;
  const usualIn = (current: StyleBook): Chosen => {
    if (usual?.book !== current) usual = { book: current, chosen: chooseStyle(current, [], choice, warn) };
    return usual.chosen;
  };
  return {
    parse: (line) => parseProgress(line, choice.max),
    resolve: ({ names, monitor }) => {
      const { style, icon } = names.length ? chooseStyle(book(), names, choice, warn) : usualIn(book());
      return { look: { style, monitor }, max: choice.max, icon };
    },
  };
}
