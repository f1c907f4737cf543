// Icons by name, as the freedesktop Icon Theme Specification finds them. No file is touched until a name is asked for.
import { findIcon } from "../render/icons.ts";
import { status } from "../system/files.ts";
import { env } from "../system/paths.ts";
import { chosenThemes } from "./chosen-theme.ts";
import { sectionsOf, textOf, valueIn } from "./desktop-files.ts";

/** A folder of icons for sizes from `minSize` to `maxSize` pixels. */
interface IconFolder {
  path: string;
  minSize: number;
  maxSize: number;
}

interface Theme {
  parents: string[];
  iconDirs: IconFolder[];
}

const FALLBACK_THEME = "hicolor";
const MAX_THEMES = 32;
const DEFAULT_SIZE = 48;
/** A running program sees a new theme or icon after this long, as the specification asks. */
const CACHE_MS = 5000;
const MAX_CACHED_FILES = 256;

const isName = (name: string): boolean => /^[^./\0][^/\0]{0,200}$/.test(name);
const isFolder = (path: string): boolean => status(path)?.kind === "folder";
const listIn = (section: string | undefined, key: string): string[] =>
  valueIn(section, key)
    ?.split(",")
    .map((item) => item.trim())
    .filter(Boolean) ?? [];

function dataFolders(): string[] {
  const own = env("XDG_DATA_HOME") ?? `${env("HOME")}/.local/share`;
  const all = [own, ...(env("XDG_DATA_DIRS") ?? "/usr/local/share:/usr/share").split(":")];
  return [...new Set(all.filter((folder) => folder.startsWith("/")))];
}

const iconFolders = (): string[] => [`${env("HOME")}/.icons`, ...dataFolders().map((folder) => `${folder}/icons`)];

/** A theme may be spread over several folders; the first index counts for all. */
function readTheme(name: string | undefined): Theme | undefined {
  const homes =
    name && isName(name)
      ? iconFolders()
          .map((folder) => `${folder}/${name}`)
          .filter(isFolder)
      : [];
  const index = homes
    .values()
    .map((home) => textOf(`${home}/index.theme`))
    .find(Boolean);
  if (!index) return undefined;
  const sections = sectionsOf(index);
  const head = sections.get("Icon Theme");
  const iconDirs = [...listIn(head, "Directories"), ...listIn(head, "ScaledDirectories")].flatMap((folder) =>
    homes
      .map((home) => `${home}/${folder}`)
      .filter(isFolder)
      .map((path) => {
        const number = (key: string): number => Number(valueIn(sections.get(folder), key));
        const scalable = valueIn(sections.get(folder), "Type")?.toLowerCase() === "scalable";
        const bound = (key: string): number =>
          ((scalable && number(key)) || number("Size") || 0) * (number("Scale") || 1);
        return { path, minSize: bound("MinSize"), maxSize: bound("MaxSize") };
      }),
  );
  return { parents: listIn(head, "Inherits"), iconDirs };
}

/** The chosen theme, what it inherits from, depth first, and hicolor. */
function themesInUse(): Theme[] {
  const themes: Theme[] = [];
  const seen = new Set<string | undefined>([FALLBACK_THEME]);
  const visit = (name: string | undefined): void => {
    const theme = seen.has(name) || themes.length >= MAX_THEMES ? undefined : readTheme(name);
    seen.add(name);
    if (theme) themes.push(theme);
    theme?.parents.forEach(visit);
  };
  for (const name of chosenThemes()) {
    visit(name);
    if (themes.length || name === FALLBACK_THEME) break;
  }
  return themes.concat(readTheme(FALLBACK_THEME) ?? []);
}

function search(themes: readonly Theme[], name: string, size: number): string | undefined {
  // Shrinking looks better than growing, so any larger icon beats a smaller one.
  const distance = ({ minSize, maxSize }: IconFolder): number =>
    maxSize < size ? 1e6 + size - maxSize : Math.max(0, minSize - size);
  const folders = [
    ...themes.flatMap(({ iconDirs }) => iconDirs.toSorted((a, b) => distance(a) - distance(b)).map(({ path }) => path)),
    ...iconFolders(),
    ...dataFolders().map((folder) => `${folder}/pixmaps`),
    "/usr/share/pixmaps",
  ];
  // Many icons come only as symbolic ones, or only in colour.
  const other = name.endsWith("-symbolic") ? name.slice(0, -"-symbolic".length) : `${name}-symbolic`;
  for (const each of [name, other]) {
    const endings = each.endsWith("-symbolic") ? ["svg", "symbolic.png", "png"] : ["png", "svg", "xpm"];
    for (const folder of folders) {
      const found = endings.map((end) => `${folder}/${each}.${end}`).find((path) => status(path)?.kind === "file");
      if (found) return found;
    }
  }
  return undefined;
}

let known: { until: number; themes: Theme[]; files: Map<string, string | undefined> } | undefined;

/** The file that best shows the icon `name` at `size` pixels. */
export function themeIconFile(name: string, size: number): string | undefined {
  if (!isName(name)) return undefined;
  const now = performance.now();
  if (!known || now > known.until) known = { until: now + CACHE_MS, themes: themesInUse(), files: new Map() };
  const { themes, files } = known;
  const key = `${size} ${name}`;
  if (files.size > MAX_CACHED_FILES) files.clear();
  if (!files.has(key)) files.set(key, search(themes, name, size));
  return files.get(key);
}

/** The icon's canonical name, if it is one of ours or the user's theme has it. */
export function findNamedIcon(name: string): string | undefined {
  return findIcon(name) ?? (themeIconFile(name, DEFAULT_SIZE) && name);
}
