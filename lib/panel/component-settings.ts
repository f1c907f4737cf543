// The keys that every component has, and the choice of its kind.
import { emptyGroup, type Group, isScalar, type Node } from "../formats/tree.ts";
import { didYouMean } from "../input/suggest.ts";
import { CLEAR, parseColor } from "../render/color.ts";
import { type Horizontal, MAX_PIXELS } from "../render/geometry.ts";
import {
  color,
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
import { quote } from "../system/error.ts";
import { status } from "../system/files.ts";
import { scalableName } from "../text/font-name.ts";
import { type Border, CARD, type Fill, type ItemStyle } from "../widgets/status-style.ts";
import { commandWords } from "./component.ts";
import { type AnyKind, kindNamed, kindNames, TEXT } from "./kinds.ts";
import { type PanelFont, USUAL_FONT } from "./words.ts";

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
  foreground: CARD.text,
  background: CLEAR,
  ...{ width: 0, padding: 10, offsetX: 0, offsetY: 0 },
  border: { height: 0, color: CARD.border },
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

const borderKeys = record<Border>({ height: pixels, color });

/** One with only a colour is a hairline. */
export const border: Reader<Border> = (node, current, problems) =>
  borderKeys(node, { ...current, height: current.height || 1 }, problems);

const fontKeys = record<{ name?: string; description?: string; size?: number }>({
  name: word,
  description: word,
  size: number(1, 700),
});

const fonts: Reader<PanelFont[]> = (node, current, problems) => {
  const items = "items" in node ? node.items : [node];
  if (items.length > MAX_FONTS) throw new Unfit(`at most ${MAX_FONTS} fonts`);
  const [usual = USUAL_FONT] = current;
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

const COMMON_KEYS: Readers<Common> = {
  ...{ foreground: color, background: fill, border, fonts },
  ...{ width: pixels, padding: pixels, offsetX: offset, offsetY: offset },
  ...Object.fromEntries(ACTIONS.map((action) => [action, commandWords])),
};

export const readCommon: Reader<Common> = record(COMMON_KEYS);

/** The keys under `settings` and `component_options` count as the component's own. */
function flattened(component: Group): Group {
  const flat = emptyGroup(component);
  for (const [name, child] of component.entries) {
    const nested = child.kind === "group" && ["settings", "componentoptions"].includes(keyOf(name));
    for (const [key, value] of nested ? child.entries : [[name, child] as const]) flat.entries.set(key, value);
  }
  return flat;
}

export function readComponent(
  node: Node,
  side: Horizontal,
  defaults: Common,
  problems: Problem[],
): Component | undefined {
  if (node.kind !== "group") return lacks(problems, node, "keys, as in { name: clock } or { text: Hello }");
  const group = flattened(node);
  const find = (key: string): Node | undefined => [...group.entries].findLast(([name]) => keyOf(name) === key)?.[1];
  const nameNode = find("name");
  const written = nameNode ? readValue(word, "name", nameNode, "", problems).trim() : "";
  const name = written.toLowerCase() || (find("command") ? "command" : "text");
  const known = kindNamed(name);
  if (!known && nameNode && !find("text")) {
    const hint = didYouMean(name, kindNames());
    report(problems, hint ? "typo" : "warning", nameNode, `unknown component ${quote(written)}${hint}`);
  }
  const kind = known ?? TEXT;
  if (kind.needs && !find(kind.needs)) return lacks(problems, node, `a ${kind.needs}`);
  // bar-config lets any component have a text, which only one of an unknown kind shows.
  const keys = { name: () => undefined, text: () => undefined, ...COMMON_KEYS, ...kind.keys };
  const all = record<Record<string, unknown>>(keys as AnyKind["keys"])(
    group,
    { ...defaults, ...kind.defaults },
    problems,
  );
  if (kind.needs && all[kind.needs] === kind.defaults[kind.needs]) return undefined;
  const options = Object.fromEntries(Object.keys(kind.keys).map((key) => [key, all[key]]));
  return { name, side, kind, options, common: all as unknown as Common };
}
