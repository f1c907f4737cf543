// What is valid in a config, but will not do what its writer expects. Each note comes with its fix.
import { type Group, isScalar, type Node, type Position } from "../formats/tree.ts";
import { lookalikeIn } from "../input/lookalikes.ts";
import { contrast, SHAPE_CONTRAST } from "../render/contrast.ts";
import { findIcon } from "../render/icons.ts";
import { referenceOf } from "../render/resource-color.ts";
import { builtInStyles } from "../settings/builtin.ts";
import { keyOf, type Problem, problemAt, settingIn } from "../settings/read.ts";
import { FILE_KEYS, type Settings } from "../settings/settings.ts";
import { STYLE_KEYS } from "../settings/style.ts";
import type { StyleBook } from "../settings/style-book.ts";
import { quote } from "../system/error.ts";
import { coverageOf } from "../text/coverage.ts";
import { scalableName } from "../text/font-name.ts";
import { pangoVersion } from "../text/pango.ts";
import { asBackdrop, sizedFont, themeColors } from "../widgets/theme.ts";

const note = (at: Position, reason: string, fix: string): Problem => ({ ...problemAt("note", at, reason), fix });
const hasKey = (keys: object, name: string): boolean => Object.keys(keys).some((each) => keyOf(each) === keyOf(name));
const itemsOf = (node: Node | undefined): Node[] => (node && "items" in node ? node.items : node ? [node] : []);

/** Other programs' words for our top-level keys. */
const SYNONYMS: Record<string, string[]> = {
  theme: ["style", "scheme", "colorscheme", "palette", "mode", "dark", "light"],
  accent: ["color", "accentcolor", "barcolor", "highlight"],
  background: ["bg", "bgcolor", "backgroundcolor"],
  foreground: ["fg", "fgcolor", "foregroundcolor", "text", "textcolor"],
  font: ["fontname", "fontfamily", "fontsize", "typeface"],
  scale: ["size", "zoom", "dpi"],
  radius: ["borderradius", "cornerradius", "rounding"],
  opacity: ["alpha", "transparency"],
  anchor: ["position", "pos", "origin", "location"],
  timeout: ["duration", "delay", "time"],
};

/** How to mend an unknown key that is in the wrong place, or has another program's name. */
export function fixForUnknownKey(name: string, isTopLevel: boolean): string | undefined {
  if (!isTopLevel) return hasKey(FILE_KEYS, name) ? "move it to the top of the file, above every table" : undefined;
  const ours = Object.keys(SYNONYMS).find((each) => SYNONYMS[each]?.includes(keyOf(name)));
  if (ours) return `did you mean "${ours}"?`;
  if (hasKey(STYLE_KEYS, name) || keyOf(name) === "inherit") return `it is a style's key, so set default.${name}`;
  return "man 5 osd lists the keys";
}

/** The style whose look a new table of this name would take away. */
export function hiddenStyle(name: string): string | undefined {
  const lower = name.toLowerCase();
  return lower === "default" ? "card" : builtInStyles().find((style) => style.name === lower)?.name;
}

/** A table that sets its own orientation is a whole style, as xob's are, and its writer wants no card. */
const isWholeStyle = (table: Group): boolean => Boolean(settingIn(table, "inherit") ?? settingIn(table, "orientation"));

function tableNotes(styles: readonly [string, Group][]): Problem[] {
  return styles.flatMap(([name, table]) => {
    if (isWholeStyle(table)) return [];
    const hidden = hiddenStyle(name);
    const plain = `the style ${quote(name)} has no inherit, so it starts from xob's plain vertical bar`;
    if (hidden) return note(table, plain, `add the line inherit = "${hidden}" to it`);
    const isMisplaced = hasKey(FILE_KEYS, name) && [...table.entries.keys()].some((key) => !hasKey(STYLE_KEYS, key));
    const reason = `a table named ${quote(name)} is a style, and does not set ${name}`;
    return isMisplaced ? note(table, reason, `write ${name} = ... at the top of the file`) : [];
  });
}

/** Top-level keys that do not reach the card, because the user's default style says otherwise. */
function overriddenNotes(root: Group, settings: Settings): Problem[] {
  const book = settings.styles();
  const card = book.fallback();
  const source = ["default", "card"].map((name) => book.list().find((each) => each.name.toLowerCase() === name));
  const { name = "card", node } = source.find(Boolean) ?? {};
  const { font, radius } = settings.theme();
  const { fg, bg, text } = card.color.normal;
  const follows = (color: number | undefined): boolean => referenceOf(color ?? 0)?.role !== undefined;
  const reaches: Record<string, boolean> = {
    theme: follows(bg),
    background: follows(bg),
    opacity: follows(bg),
    accent: follows(fg),
    foreground: follows(text ?? fg),
    font: !font || card.font === sizedFont(font, 12),
    radius: card.radius === radius,
    timeout: card.timeout === settings.timeout,
    anchor: JSON.stringify(card.anchor) === JSON.stringify(settings.anchor),
  };
  const table = node?.();
  return Object.entries(reaches).flatMap(([key, reached]) => {
    const setting = key in settings && !reached && settingIn(root, key);
    if (!setting || isScalar(setting) === false || !table) return [];
    const reason = `${key} has no effect on the card, which has the style ${quote(name)} of ${table.file}:${table.line}`;
    const fix = settingIn(table, "inherit") ? "remove that style's own value" : 'give that style inherit = "card"';
    return note(setting, reason, fix);
  });
}

function contrastNotes(root: Group, settings: Settings): Problem[] {
  const setting = settingIn(root, "foreground") ?? settingIn(root, "theme");
  const { colors, lightColors = colors } = settings.theme();
  const least = Math.min(
    ...[colors, lightColors].map((choices) => {
      const { foreground, background } = themeColors(choices, (color) => color >>> 0);
      return contrast(foreground, asBackdrop(background));
    }),
  );
  const fromResources = colors.some((choice) => Object.values(choice).some((color) => referenceOf(color)));
  if (!setting || fromResources || least >= SHAPE_CONTRAST) return [];
  const reason = `text will be hard to read: its contrast with the background is ${least.toFixed(1)} to 1`;
  return [note(setting, reason, "choose another foreground or background")];
}

/** A preset's style may also be an icon's name, as on a line, or belong to the user's own bar. */
function styleNameNotes(root: Group, settings: Settings, book: StyleBook): Problem[] {
  const named = (section: string): Node[] =>
    itemsOf(settingIn(root, section)).flatMap((entry) => settingIn(entry, "style") ?? []);
  const ofPresets = settings.process?.command ? [] : named("commands");
  return [...named("rules"), ...ofPresets].flatMap((node) => {
    if (node.kind !== "string" || book.find(node.value)) return [];
    if (ofPresets.includes(node) && (node.value === "default" || findIcon(node.value))) return [];
    return note(node, book.unknown(node.value), "osd styles lists the styles");
  });
}

/** The values of every `font` key, and the names in a panel's `fonts`. */
function fontsIn(node: Node): Node[] {
  if (isScalar(node)) return [];
  if (node.kind !== "group") return node.items.flatMap(fontsIn);
  return [...node.entries].flatMap(([name, child]) => {
    if (keyOf(name) === "font" && isScalar(child)) return child;
    if (keyOf(name) !== "fonts") return fontsIn(child);
    return itemsOf(child).map((font) => settingIn(font, "name") ?? settingIn(font, "description") ?? font);
  });
}

const MAX_CHECKED_FONTS = 100;

function fontNote(font: string, at: Position): Problem[] {
  // Only the X server knows whether it has a core font.
  if (/^[-*]|\*|^fixed$|^\d+x\d+|^\s*$/i.test(font) || !pangoVersion()) return [];
  // A fontconfig name comes back with a generic family behind it, which is always there.
  if (coverageOf(scalableName(font).face.replace(/,(Sans|Serif|Monospace),/, ","))) return [];
  const reason = `the font ${quote(font)} is not installed, so another stands in${lookalikeIn(font)}`;
  return [note(at, reason, "fc-list : family lists the installed fonts")];
}

export function fontNotes(root: Group): Problem[] {
  const fonts = fontsIn(root).slice(0, MAX_CHECKED_FONTS);
  return fonts.flatMap((node) => (node.kind === "string" ? fontNote(node.value, node) : []));
}

function themeFontNotes(root: Group, settings: Settings): Problem[] {
  const [theme, { font }] = [settingIn(root, "theme"), settings.theme()];
  return theme && font && !settings.font ? fontNote(font, theme) : [];
}

/** `styles` are the tables of `root`. In xob's own file, a table with no `inherit` is what its writer meant. */
export function configNotes(
  root: Group,
  styles: [string, Group][],
  settings: Settings,
  isOlderStyles: boolean,
): Problem[] {
  return [
    ...(isOlderStyles ? [] : tableNotes(styles)),
    ...overriddenNotes(root, settings),
    ...contrastNotes(root, settings),
    ...themeFontNotes(root, settings),
    ...styleNameNotes(root, settings, settings.styles()),
  ];
}
