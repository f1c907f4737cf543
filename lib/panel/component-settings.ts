// The keys that every component has, and the choice of its kind.
import { emptyGroup, type Group, isScalar, type Node } from "../formats/tree.ts";
import { CLEAR, parseColor } from "../render/color.ts";
import { type Horizontal, MAX_PIXELS } from "../render/geometry.ts";
import {
  color,
  key,
  keyOf,
  lacks,
  number,
  type Problem,
  type Reader,
  type Readers,
  readValue,
  record,
  report,
  Unfit,
  whole,
  word,
} from "../settings/read.ts";
import { filePath } from "../settings/style.ts";
import { status } from "../system/files.ts";
import { scalableName } from "../text/font-name.ts";
import { type Border, type Fill, type ItemStyle, THEME } from "../widgets/status-style.ts";
import { type PanelFont, THEME_FONT } from "./cell-text.ts";
import { chooseKind, describeUnknown, type ListControls } from "./choose-kind.ts";
import { commandWords } from "./component.ts";
import { type AnyKind, KINDS } from "./kinds.ts";

/** In the order of the buttons' numbers. */
export const ACTIONS = ["onClick", "onMiddleClick", "onRightClick", "onScrollUp", "onScrollDown"] as const;

/** What may stand in `defaults` as well as in a component. */
export type Common = ItemStyle & { fonts: PanelFont[] } & Partial<Record<(typeof ACTIONS)[number], string[]>>;

export interface Component {
  name: string;
  side: Horizontal;
  common: Common;
  kind: AnyKind;
  options: Record<string, unknown>;
}

export const PLAIN: Common = {
  foreground: THEME.foreground,
  background: CLEAR,
  ...{ width: 0, padding: 10, offsetX: 0, offsetY: 0 },
  border: { height: 0, color: THEME.border },
  fonts: [],
};

const MAX_FONTS = 20;
const pixels = whole(0, MAX_PIXELS);
const offset = whole(-MAX_PIXELS, MAX_PIXELS);

export function fill(node: Node): Fill {
  const written = word(node).trim();
  const path = written.startsWith("#") ? undefined : filePath(node);
  if (path && status(path)?.kind === "file") return path;
  const named = parseColor(written);
  if (named === undefined) throw new Unfit('a colour such as "#1c1c20" or "#1c1c20e0", or an image file that exists');
  return named;
}

const borderKeys = record<Border>({
  height: key(pixels, "Its thickness in pixels", { default: "1" }),
  color: key(color, "Its colour", { default: "theme:border" }),
});

/** One with only a colour is a hairline. */
export const border: Reader<Border> = key<Reader<Border>>(
  (node, current, problems) => borderKeys(node, { ...current, height: current.height || 1 }, problems),
  "A line on the side of the windows",
  { ...borderKeys.info },
);

const fontKeys = record<{ name?: string; description?: string; size?: number }>({
  name: key(word, "The font's family", { default: "the theme's" }),
  description: key(word, "Another spelling of name"),
  size: key(number(1, 700), "Its size in points", { default: "10" }),
});

const fonts: Reader<PanelFont[]> = (node, current, problems) => {
  const items = "items" in node ? node.items : [node];
  if (items.length > MAX_FONTS) throw new Unfit(`at most ${MAX_FONTS} fonts`);
  const [usual = THEME_FONT] = current;
  const own = items.map((item) => {
    const written = isScalar(item) ? { name: word(item) } : readValue(fontKeys, "each font", item, {}, problems);
    const name = written.name ?? written.description;
    // Beside a size, a number that ends the name belongs to it, as in "Font Awesome 6".
    if (written.size || !name) return { face: name ?? usual.face, size: written.size ?? usual.size };
    const { face, pixels } = scalableName(name);
    return { face, size: pixels ? (pixels * 72) / 96 : usual.size };
  });
  return [...own, ...current];
};

export const COMMON_KEYS: Readers<Common> = {
  foreground: key(color, "The colour of text and icons", { default: "theme:foreground" }),
  background: key(fill, "A colour, or an image's path from the file's folder", { default: "none" }),
  border,
  fonts: key(
    fonts,
    "Each character takes the first installed font that has it; a component's come before the defaults",
    {
      ...fontKeys.info,
      type: "a list of groups or names",
    },
  ),
  width: key(pixels, "The least width in pixels; the text is centred in it"),
  padding: key(pixels, "Pixels to the left and to the right"),
  offsetX: key(offset, "Moves the text to the right, and leaves its box in place"),
  offsetY: key(offset, "Moves the text down"),
  onClick: key(commandWords, "A program to run on a left click, in place of what the component does"),
  onMiddleClick: key(commandWords, "The same for the middle button"),
  onRightClick: key(commandWords, "The same for the right button"),
  onScrollUp: key(commandWords, "The same for a step of the wheel upward"),
  onScrollDown: key(commandWords, "The same for a step downward"),
};

export const readCommon: Reader<Common> = record(COMMON_KEYS);

/** The keys under `settings` and `component_options` count as the component's own. */
function flattened(component: Group): Group {
  const flat = emptyGroup(component);
  for (const [name, child] of component.entries) {
    const nested = child.kind === "group" && ["settings", "componentoptions"].includes(keyOf(name));
    for (const [inner, value] of nested ? child.entries : [[name, child] as const]) flat.entries.set(inner, value);
  }
  return flat;
}

export function readComponent(
  node: Node,
  side: Horizontal,
  defaults: Common,
  problems: Problem[],
  controls: ListControls,
): Component | undefined {
  if (node.kind !== "group") return lacks(problems, node, "keys, as in { name: clock } or { text: Hello }");
  const group = flattened(node);
  const find = (wanted: string): Node | undefined =>
    [...group.entries].findLast(([name]) => keyOf(name) === wanted)?.[1];
  const nameNode = find("name");
  const written = nameNode ? readValue(word, "name", nameNode, "", problems).trim() : "";
  const name = written.toLowerCase() || (find("command") ? "command" : "text");
  const known = chooseKind(name, (wanted) => find(wanted) !== undefined, controls);
  if (!known && nameNode) {
    const { severity, message } = describeUnknown(written, controls);
    report(problems, severity, nameNode, message);
  }
  const kind = known ?? KINDS.text;
  if (kind.needs && !find(kind.needs)) return lacks(problems, node, `a ${kind.needs}`);
  // bar-config lets any component have a text, which only one of an unknown kind shows.
  const keys = { name: () => undefined, text: () => undefined, ...COMMON_KEYS, ...kind.keys };
  const all = record<Record<string, unknown>>(keys as AnyKind["keys"])(
    group,
    { ...defaults, ...kind.defaults },
    problems,
  );
  if (kind.needs && all[kind.needs] === kind.defaults[kind.needs]) return undefined;
  const options = Object.fromEntries(Object.keys(kind.keys).map((option) => [option, all[option]]));
  return { name, side, kind, options, common: all as unknown as Common };
}
