// The options that `osd cat` and `osd show` share.

import { since } from "../../lib/options/option.ts";
import { choice, decimal, integer, milliseconds, text } from "../../lib/options/types.ts";
import { clamp } from "../../lib/render/box.ts";
import { type Color, parseColor, WHITE, withAlpha } from "../../lib/render/color.ts";
import { MAX_PIXELS, parseAlignment, parseGeometry, parseSides } from "../../lib/render/geometry.ts";
import { quote } from "../../lib/system/error.ts";
import { MAX_EFFECT, type TextStyle } from "../../lib/widgets/text-style.ts";
import type { Call } from "./command.ts";

const colour = text("COLOUR");
const pixels = integer("PIXELS", -MAX_PIXELS, MAX_PIXELS);

export const TEXT_OPTIONS = {
  ...since("older tool", {
    pos: { short: "p", type: choice("top", "middle", "bottom"), help: "Where the text stands" },
    offset: { short: "o", type: pixels, help: "Distance from the top, or up from the middle or bottom" },
    align: { short: "A", type: choice("left", "center", "right"), help: "Which side the text keeps to" },
    indent: { short: "i", type: pixels, help: "Distance from that side" },
    font: { short: "f", type: text("FONT"), help: 'Such as "Sans Bold 24", mono:size=16 or an X font name' },
    colour: {
      short: "c",
      aliases: ["color"],
      type: colour,
      help: "An X11 name, #rrggbb, #rrggbbaa, rgb:r/g/b or xrdb:color4",
    },
    shadow: { short: "s", type: integer("PIXELS", -MAX_EFFECT, MAX_EFFECT), help: "How far the shadow falls" },
    shadowcolour: { short: "S", aliases: ["shadowcolor"], type: colour, help: "The shadow's colour (default black)" },
    outline: { short: "O", type: integer("PIXELS", -MAX_EFFECT, MAX_EFFECT), help: "The outline's width" },
    outlinecolour: {
      short: "u",
      aliases: ["outlinecolor"],
      type: colour,
      help: "The outline's colour (default black)",
    },
  }),
  geometry: {
    type: { name: "GEOMETRY", expects: "a geometry such as 80cx24l+30+30*top/left or 50%x100", parse: parseGeometry },
    help: "Size and place of a panel for the text, such as 80cx24l+30+30*top/left",
  },
  "text-align": {
    type: {
      name: "H/V",
      expects: "up to two of left, center, right, top, middle and bottom, such as center/middle",
      parse: parseAlignment,
    },
    help: "Where the text stands in its panel, such as center/middle",
  },
  padding: {
    type: { name: "PIXELS", expects: 'one to four sizes, such as "10 20"', parse: parseSides },
    help: "Room around the text: one to four sizes, as in CSS",
  },
  background: { aliases: ["bg-color"], type: colour, help: "The panel's colour" },
  "background-alpha": {
    aliases: ["bg-alpha"],
    type: decimal("PERCENT", 0, 100),
    help: "The panel's opacity, from 0 to 100",
  },
  radius: { type: integer("PIXELS", 0, MAX_PIXELS), help: "Round the panel's corners" },
  wrap: { help: "Wrap long lines" },
  ellipsis: { aliases: ["ellipsize"], help: "End long lines in an ellipsis" },
  "fade-in": { type: milliseconds, help: "How long it takes to appear, with a compositor" },
  "fade-out": { type: milliseconds, help: "How long it takes to go, with a compositor" },
} as const;

export function textStyleFrom(base: TextStyle, { options, warn }: Call<typeof TEXT_OPTIONS>): TextStyle {
  const color = (name: string | undefined, otherwise: Color): Color => {
    const parsed = name === undefined ? otherwise : parseColor(name);
    if (parsed === undefined) warn(`unknown colour ${quote(name ?? "")}; using white`);
    return parsed ?? WHITE;
  };
  const background = color(options.background, base.background);
  const alpha = options["background-alpha"];
  return {
    ...base,
    position: options.pos ?? base.position,
    offset: options.offset ?? base.offset,
    align: options.align ?? base.align,
    indent: options.indent ?? base.indent,
    font: options.font || base.font,
    color: color(options.colour, base.color),
    // As in osd_cat, a width below 0 is none.
    shadow: Math.max(0, options.shadow ?? base.shadow),
    shadowColor: color(options.shadowcolour, base.shadowColor),
    outline: options.outline === undefined ? base.outline : Math.max(0, options.outline),
    outlineColor: color(options.outlinecolour, base.outlineColor),
    geometry: options.geometry,
    textAlign: options["text-align"],
    padding: options.padding ?? base.padding,
    background: alpha === undefined ? background : withAlpha(background, clamp(alpha * 2.55, 0, 255)),
    radius: options.radius ?? base.radius,
    fromTheme: { font: !options.font, radius: options.radius === undefined && base.radius > 0 },
    longLines: options.ellipsis ? "ellipsis" : options.wrap ? "wrap" : base.longLines,
  };
}
