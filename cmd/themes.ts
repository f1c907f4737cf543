import { ConfigError } from "../lib/formats/tree.ts";
import { usageError } from "../lib/options/getopt.ts";
import { since } from "../lib/options/option.ts";
import { milliseconds } from "../lib/options/types.ts";
import { OWN_FILES, searchFor } from "../lib/settings/locations.ts";
import { openSettings } from "../lib/settings/open.ts";
import { describe, type Problem } from "../lib/settings/read.ts";
import type { Settings } from "../lib/settings/settings.ts";
import { loadTheme } from "../lib/settings/theme.ts";
import { AUTO, findTheme, isNamed, namedThemes, readThemeText } from "../lib/settings/theme-files.ts";
import { attempt, OsdError, quote, type Warn } from "../lib/system/error.ts";
import { status } from "../lib/system/files.ts";
import type { Theme } from "../lib/widgets/theme.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DISPLAY_OPTIONS, finish, openStage } from "./cli/display-options.ts";
import { NAMES_OPTION, print, printList } from "./cli/output.ts";

const COMMAND_LINE = { file: "", line: 0 };
const PREVIEW_MS = 4000;

function listThemes(settings: Settings, namesOnly: boolean | undefined): void {
  const themes = namedThemes()
    .filter((theme) => theme.text !== undefined || status(theme.file))
    .filter((theme, _, all) => all.find((other) => isNamed(other, theme.name)) === theme);
  const auto = { name: AUTO, file: "", summary: "Light or dark, as the desktop prefers." };
  const row = (theme: typeof auto): string[] => {
    const inUse = isNamed(theme, settings.theme().name);
    return [theme.name, inUse ? "in use" : "", theme.summary || theme.file];
  };
  printList([auto, ...themes].map(row), namesOnly);
}

function printTheme(name: string): void {
  if (name.toLowerCase() === AUTO) throw usageError("auto has no file of its own; it is light or dark");
  const text = attempt(() => {
    const theme = findTheme(name, COMMAND_LINE);
    return theme.text ?? readThemeText(theme.file, COMMAND_LINE);
  });
  if (text instanceof OsdError) throw usageError(text instanceof ConfigError ? text.reason : text.message);
  print(text);
}

/** What the config would give with this theme's name in it. */
function themeNamed(name: string, settings: Settings, warn: Warn): Theme {
  const problems: Problem[] = [];
  const theme = loadTheme({ ...settings, theme: { name, ...COMMAND_LINE } }, problems);
  const error = problems.find(({ severity }) => severity === "error");
  if (error) throw error.file === COMMAND_LINE.file ? usageError(error.reason) : new OsdError("config", error.message);
  for (const problem of problems) warn(describe(problem));
  return theme;
}

export const command = defineCommand({
  summary: "List the themes, print one, or preview it",
  usage: ["[OPTIONS] [THEME]", "[THEME] --show", "[THEME] --png FILE"],
  description: `Lists every theme. With a name, prints that theme's file for editing. With --show or --png, draws a
    sample of the card, notifications and the panel in that theme, or in yours. Choose one with osd config set theme NAME.`,
  examples: ["osd themes", "osd themes nord --show", "osd themes light --png light.png --screen 820x320"],
  operands: { first: { namesFrom: "themes" } },
  options: since("0.3", {
    show: { help: "Show a preview on screen" },
    timeout: { short: "t", type: milliseconds, help: `How long the preview stays (default ${PREVIEW_MS})` },
    ...DISPLAY_OPTIONS,
    ...CONFIG_OPTION,
    ...NAMES_OPTION,
  }),

  async run(call) {
    const { options, operands, warn } = call;
    const [name, ...surplus] = operands;
    if (surplus.length) throw usageError(`unexpected argument ${quote(surplus[0] ?? "")}; name one theme`);
    const settings = openSettings(searchFor(options.config, OWN_FILES), warn).current;
    if (!options.show && options.png === undefined)
      return name === undefined ? listThemes(settings, options.names) : printTheme(name);
    const theme = name === undefined ? settings.theme() : themeNamed(name, settings, warn);
    const { showPreview } = await import("../lib/setup/theme-preview.ts");
    const stage = await openStage(call);
    stage.followTheme({ current: { theme: () => theme }, subscribe: () => () => undefined });
    await stage.theme?.ready;
    showPreview(stage, theme, options.timeout ?? PREVIEW_MS, () => finish(stage));
  },
});
