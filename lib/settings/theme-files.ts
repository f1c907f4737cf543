// Finds a theme by its name or path, and reads it with the themes that it inherits from.
import { withNewlines } from "../formats/source.ts";
import { faultAt, type Group, type Position } from "../formats/tree.ts";
import { decodeFile } from "../input/decode.ts";
import { lookalikeIn } from "../input/lookalikes.ts";
import { didYouMean } from "../input/suggest.ts";
import { attempt, OsdError, quote } from "../system/error.ts";
import { baseName, besideFile, folderOf, listFolder, readFile, status } from "../system/files.ts";
import { env, expandPath } from "../system/paths.ts";
import { builtInThemes, summaryOf } from "./builtin.ts";
import { BUILT_IN, inHomes } from "./locations.ts";
import { keyOf, type Problem, reporting, treeOf } from "./read.ts";
import { hasThemeKeys, readThemeFile, type ThemeValues } from "./theme-formats.ts";

export const AUTO = "auto";
const PYWAL = "pywal";
const MAX_THEME_BYTES = 64 * 1024;
const MAX_INHERITANCE = 10;
const ENDINGS = ["toml", "yaml", "yml", "json", "cfg"];

export interface ThemeSource {
  name: string;
  /** A path, or `BUILT_IN`. */
  file: string;
  summary: string;
  /** Only a built-in theme has its text and its tree at hand. */
  text?: string;
  parse?(): Group;
}

const themeFolders = (): string[] => inHomes("osd/themes");
const pywalFile = (): string => `${env("XDG_CACHE_HOME") ?? expandPath("~/.cache")}/wal/colors.json`;

function themesIn(folder: string): ThemeSource[] {
  return listFolder(folder).flatMap((file) => {
    const [, name, ending = ""] = /^([^.].*)\.(\w+)$/.exec(file) ?? [];
    return name && ENDINGS.includes(ending.toLowerCase()) ? [{ name, file: `${folder}/${file}`, summary: "" }] : [];
  });
}

/** Every theme that has a name, best first: a user's theme hides a built-in one of the same name. */
export function namedThemes(): ThemeSource[] {
  const builtIn = builtInThemes().map((preset) => ({ ...preset, file: BUILT_IN, summary: summaryOf(preset) }));
  return [
    ...themeFolders().flatMap(themesIn),
    ...builtIn.sort((a, b) => (a.name < b.name ? -1 : 1)),
    { name: PYWAL, file: pywalFile(), summary: "The colours that pywal last made." },
  ];
}

/** "High Contrast" and `high_contrast` both name `high-contrast`. */
export const isNamed = ({ name }: ThemeSource, wanted: string): boolean =>
  keyOf(name.replaceAll(" ", "")) === keyOf(wanted.replaceAll(" ", ""));

/** `heir` is the theme that inherits from this one. Its own name means the theme that it hides. */
export function findTheme(name: string, at: Position, heir?: ThemeSource): ThemeSource {
  const themes = namedThemes();
  const named = themes.filter((theme) => isNamed(theme, name));
  const found = named[named.findIndex(({ file }) => file === heir?.file) + 1] ?? named[0];
  if (found) return found;
  if (/[./]/.test(name)) return { name, file: besideFile(at.file, expandPath(name)), summary: "" };
  const hint = lookalikeIn(name) || didYouMean(name, [AUTO, ...themes.map((theme) => theme.name)]);
  throw faultAt(at, `unknown theme ${quote(name)}${hint || "; osd themes lists them"}`);
}

/** Only a regular file is opened, since a FIFO would make us wait. */
export function readThemeText(file: string, at: Position): string {
  const kind = status(file)?.kind;
  if (kind !== "file") throw faultAt(at, `the theme ${file} ${kind ? "is not a regular file" : "does not exist"}`);
  const bytes = attempt(() => readFile(file, MAX_THEME_BYTES));
  if (bytes instanceof OsdError) throw faultAt(at, bytes.message);
  return withNewlines(decodeFile(bytes).text);
}

/** The theme's values after those of its ancestors. `at` is where the name was written. */
export function loadThemeFiles(
  name: string,
  at: Position,
  problems: Problem[],
  onFile?: (path: string) => void,
  heirs: readonly ThemeSource[] = [],
): ThemeValues[] {
  // A theme of this name may be saved later.
  if (!name.includes("/")) {
    for (const folder of themeFolders()) for (const ending of ENDINGS) onFile?.(`${folder}/${name}.${ending}`);
  }
  const theme = findTheme(name, at, heirs.at(-1));
  const identity = ({ file }: ThemeSource): string | undefined =>
    file === BUILT_IN ? undefined : status(file)?.identity;
  const own = identity(theme);
  if (own !== undefined && heirs.some((heir) => identity(heir) === own))
    throw faultAt(at, `the theme ${quote(name)} inherits from itself`);
  if (own !== undefined && own === status(at.file)?.identity) throw faultAt(at, "a config cannot be its own theme");
  if (heirs.length > MAX_INHERITANCE) throw faultAt(at, `a theme inherits through more than ${MAX_INHERITANCE} others`);
  if (!theme.parse) onFile?.(theme.file);
  const root = theme.parse?.() ?? treeOf(readThemeText(theme.file, at), theme.file, problems, onFile);
  const { inherit, ...values } = readThemeFile(root, problems);
  const ancestors = inherit ? loadThemeFiles(inherit.value.trim(), inherit, problems, onFile, [...heirs, theme]) : [];
  return [...ancestors, values];
}

export const isThemeFile = (root: Group): boolean => baseName(folderOf(root.file)) === "themes" || hasThemeKeys(root);

export function checkThemeFile(root: Group, problems: Problem[]): void {
  // A theme that is being built up by `osd config set` starts empty.
  const { inherit } = (root.entries.size > 0 && reporting(problems, () => readThemeFile(root, problems))) || {};
  const heirs = [{ name: root.file, file: root.file, summary: "" }];
  if (inherit) reporting(problems, () => loadThemeFiles(inherit.value.trim(), inherit, problems, undefined, heirs));
}
