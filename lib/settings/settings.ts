// Our own config file. Every group in it that is not one of the sections is a style.

import { readSource } from "../formats/source.ts";
import type { Group } from "../formats/tree.ts";
import { didYouMean } from "../input/suggest.ts";
import { lazy } from "../system/lazy.ts";
import type { Theme } from "../widgets/theme.ts";
import { NO_PROCESS, type PressSettings } from "./commands.ts";
import {
  flag,
  key,
  keyOf,
  milliseconds,
  oneOf,
  type Problem,
  type Readers,
  record,
  reporting,
  treeOf,
  word,
} from "./read.ts";
import { readControls, readPresets, readProcess, TUNING_KEYS } from "./read-commands.ts";
import { KEY_SETTINGS, type KeySettings } from "./read-keys.ts";
import { PAUSE_LEVELS, type PauseLevel, type Rule, readRules } from "./rules.ts";
import { anchor } from "./style.ts";
import { StyleBook, type StyleDefaults } from "./style-book.ts";
import { loadTheme, THEME_KEYS, type ThemeSettings } from "./theme.ts";

interface FileSettings extends StyleDefaults, ThemeSettings, PressSettings, KeySettings {
  rules?: Rule[];
  pauseAllow?: PauseLevel;
}

export interface UnreadFile {
  error: string;
  /** Absent if the file could not even be opened. */
  text: string | undefined;
}

export interface Settings extends Omit<FileSettings, "theme"> {
  /** What is wrong with the files, as far as they have been read. */
  problems: readonly Problem[];
  /** The trees of the files that were read, and the files that were left out. */
  roots: readonly Group[];
  unread: readonly UnreadFile[];
  /** Reads the theme's files, and reports their problems, on the first call. */
  theme(): Theme;
  /** Reads the styles, and reports their problems, on the first call. */
  styles(): StyleBook;
}

// A level or a device belongs to one control.
const { to: _to, device: _device, ...GENERAL_TUNING } = TUNING_KEYS;

const CARD_KEYS: Readers<StyleDefaults> = {
  anchor: key(anchor, "Where the card hangs", { default: '"bottom"' }),
  timeout: key(milliseconds, "How long the card stays, in milliseconds; 0 is for ever", { default: "1000" }),
};

export const FILE_KEYS: Readers<FileSettings> = {
  ...THEME_KEYS,
  ...CARD_KEYS,
  monitor: key(word, "The monitor for every style and command, as for --monitor", { default: '"active"' }),
  animate: key(flag, "Glide and fade; false turns both off everywhere", { default: "true" }),
  pauseAllow: key(oneOf(...PAUSE_LEVELS), "The lowest urgency that shows while notifications are paused", {
    default: '"none"',
  }),
  ...GENERAL_TUNING,
  ...KEY_SETTINGS,
  process: key(
    (node, _current, problems) => readProcess(node, NO_PROCESS, problems),
    "A bar of your own, which a key press starts and writes to",
    readProcess.info,
  ),
  commands: key(readPresets, "Presets: the names that osd brt takes"),
  controls: key(readControls, "Levels that can be read, stepped and muted"),
  rules: key(
    (node, _current, problems) => readRules(node, [], problems),
    "How messages and notifications look",
    readRules.info,
  ),
};
const SECTIONS = ["process", "commands", "controls", "rules"];
export const NO_SETTINGS: FileSettings = { commands: [], controls: [] };

export interface FileContent {
  settings: FileSettings;
  styles: [name: string, table: Group][];
  root?: Group;
}

/** Splits a file into its styles and the rest. */
export function readTree(root: Group, problems: Problem[]): FileContent {
  const styles: [string, Group][] = [];
  const rest: Group = { ...root, entries: new Map() };
  for (const [name, node] of root.entries) {
    const isStyle = node.kind === "group" && !SECTIONS.includes(keyOf(name));
    const misspeltProcess = isStyle && node.entries.has("command") && didYouMean(name, SECTIONS) !== "";
    if (isStyle && !misspeltProcess) styles.push([name, node]);
    else rest.entries.set(name, node);
  }
  return { settings: record(FILE_KEYS)(rest, NO_SETTINGS, problems), styles, root };
}

/** Turns one file's text into settings and styles. */
export type FileReader = (
  text: string,
  file: string,
  problems: Problem[],
  onInclude?: (path: string) => void,
) => FileContent;

export const readOwnFile: FileReader = (text, file, problems, onInclude) =>
  readTree(treeOf(text, file, problems, onInclude), problems);

/** For a program that stands in for an older tool, which takes no theme. */
export const readWithoutTheme: FileReader = (...file) => {
  const { settings, styles } = readOwnFile(...file);
  const others = Object.entries(settings).filter(([name]) => !(name in THEME_KEYS || name in CARD_KEYS));
  return { settings: { ...NO_SETTINGS, ...Object.fromEntries(others) }, styles };
};

/** An earlier file wins over a later one. */
export function combineFiles(
  contents: readonly FileContent[],
  problems: Problem[],
  onInclude?: (path: string) => void,
): Settings {
  const all = contents.map((each) => each.settings);
  const merged: FileSettings = {
    ...Object.assign({}, ...all.toReversed()),
    commands: all.flatMap((each) => each.commands),
    controls: all.flatMap((each) => each.controls),
  };
  const theme = lazy(() => loadTheme(merged, problems, onInclude));
  const styles = lazy(() => {
    const { font, radius } = theme();
    return new StyleBook(
      contents.flatMap((each) => each.styles),
      { ...merged, font, radius },
      problems,
    );
  });
  return { ...merged, problems, roots: contents.flatMap(({ root }) => root ?? []), unread: [], theme, styles };
}

/** A file that cannot be read is reported and left out. */
export function loadSettings(
  files: readonly string[],
  problems: Problem[],
  onInclude?: (path: string) => void,
  readFile: FileReader = readOwnFile,
): Settings {
  const unread: UnreadFile[] = [];
  const contents = files.flatMap((file) => {
    const text = reporting(problems, () => readSource(file).text);
    const content =
      text === undefined ? undefined : reporting(problems, () => readFile(text, file, problems, onInclude));
    if (!content) unread.push({ text, error: problems.at(-1)?.message ?? file });
    return content ?? [];
  });
  return { ...combineFiles(contents, problems, onInclude), unread };
}
