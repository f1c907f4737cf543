// A key with its modifiers, such as Shift+XF86AudioRaiseVolume.

export interface Shortcut {
  /** X11's modifier bits, which sway and Hyprland also use. */
  modifiers: number;
  /** The name of a keysym. */
  key: string;
}

/** Each modifier's bit, and its names. The first name is the one that we write. */
const MODIFIERS: readonly (readonly [number, ...string[]])[] = [
  [0x40, "Super", "Mod4", "Win", "Logo"],
  [0x04, "Ctrl", "Control"],
  [0x08, "Alt", "Mod1"],
  [0x01, "Shift"],
  [0x20, "Mod3"],
  [0x80, "Mod5"],
];

function modifierBit(name: string): number | undefined {
  return MODIFIERS.find(([, ...names]) => names.some((each) => each.toLowerCase() === name.toLowerCase()))?.[0];
}

/** Undefined unless it is any number of modifiers and then one key. */
export function parseShortcut(text: string): Shortcut | undefined {
  const names = text.split("+").map((name) => name.trim());
  const key = names.pop() ?? "";
  const bits = names.map(modifierBit);
  if (!/^\w{1,64}$/.test(key) || modifierBit(key) || bits.includes(undefined)) return undefined;
  return { modifiers: bits.reduce((all: number, bit = 0) => all | bit, 0), key };
}

export const modifierNames = ({ modifiers }: Shortcut): string[] =>
  MODIFIERS.flatMap(([bit, name = ""]) => (modifiers & bit ? [name] : []));

export const formatShortcut = (shortcut: Shortcut): string => [...modifierNames(shortcut), shortcut.key].join("+");

export const sameShortcut = (a: Shortcut, b: Shortcut): boolean =>
  a.modifiers === b.modifiers && a.key.toLowerCase() === b.key.toLowerCase();
