import { convert as convertTree } from "../lib/formats/convert.ts";
import { writeValue } from "../lib/formats/libconf/write.ts";
import { lookup, noSuchSetting } from "../lib/formats/path.ts";
import { readSource } from "../lib/formats/source.ts";
import { writeInline } from "../lib/formats/toml/write.ts";
import { emptyGroup, type Group, isScalar, type Node } from "../lib/formats/tree.ts";
import { asText } from "../lib/input/decode.ts";
import { usageError } from "../lib/options/getopt.ts";
import { choice } from "../lib/options/types.ts";
import { PANEL_FILES } from "../lib/panel/files.ts";
import { filesInUse, OWN_FILES } from "../lib/settings/locations.ts";
import { describe, isFault, keyOf, type Problem, treeOf } from "../lib/settings/read.ts";
import { FILE_KEYS } from "../lib/settings/settings.ts";
import { checkFile } from "../lib/setup/check.ts";
import { configFiles } from "../lib/setup/config-files.ts";
import { editFile, stepsTo } from "../lib/setup/edit.ts";
import { usualConfig, writeStarter } from "../lib/setup/starter.ts";
import { STDERR, write } from "../lib/system/descriptors.ts";
import { attempt, OsdError, type Warn } from "../lib/system/error.ts";
import { status } from "../lib/system/files.ts";
import { defineCommand, defineGroup } from "./cli/command.ts";
import { print, table } from "./cli/output.ts";

const A_PATH = "A PATH is written as theme, default.color.normal.fg or commands.0.name.";
const USUAL_FILE = "With no FILE it is your config, usually ~/.config/osd/config.toml.";
const OPERANDS = { first: "files" } as const;

const looksLikeFile = (word: string): boolean =>
  /\.(toml|cfg|ini|ya?ml|json)$|^[./~]/i.test(word) || (/[./]/.test(word) && status(word)?.kind === "file");

/** The file, which may be left out, and then one word of text for each of `names`. */
function fileAnd(operands: string[], ...names: string[]): string[] {
  const [first = "", ...rest] = operands;
  if (operands.length === names.length + 1) return [first, ...rest.map(asText)];
  if (operands.length === names.length && !looksLikeFile(first)) return [usualConfig(), ...operands.map(asText)];
  throw usageError(`give ${["[FILE]", ...names].join(" ")}, and nothing more; try --help`);
}

/** The default of a key at the top of the config, if it is one value. */
function defaultOf(path: string): string | undefined {
  const [, read] = Object.entries(FILE_KEYS).find(([name]) => keyOf(name) === keyOf(path)) ?? [];
  return /^(?:"(.*)"|([\d.]+|true|false))$/
    .exec(read?.info?.default ?? "")
    ?.slice(1)
    .join("");
}

function treeIn(file: string, warn: Warn): Group {
  const problems: Problem[] = [];
  const root = treeOf(readSource(file).text, file, problems);
  for (const problem of problems) warn(describe(problem));
  return root;
}

function textOf(node: Node): string {
  const written = isScalar(node) && node.kind !== "float" ? node.value : attempt(() => writeValue(node, ""));
  return `${written instanceof OsdError ? writeInline(node) : written}`;
}

const check = defineCommand({
  summary: "Say what is wrong with a file",
  usage: ["[FILE]"],
  description: `Prints FILE:LINE and the cause of each fault in a config, a theme, a panel's file or an older tool's. It
    fails on an error or a misspelt key. Other unknown keys, and valid settings that may surprise you, are only named.
    With no FILE it checks your config and your panel's file.`,
  examples: ["osd config check", "osd config check styles.cfg"],
  operands: OPERANDS,
  options: {},
  async run({ operands }) {
    const files = operands.length ? fileAnd(operands) : filesInUse([OWN_FILES(), PANEL_FILES()]);
    if (files.length === 0) print(`There is no ${usualConfig()}, so the built-in settings apply.\n`);
    for (const file of files) {
      const problems = await checkFile(file);
      write(STDERR, problems.map((problem) => `${describe(problem)}\n`).join(""));
      if (problems.some(isFault)) process.exitCode = 1;
    }
  },
});

const get = defineCommand({
  summary: "Print one setting",
  usage: ["[FILE] PATH"],
  description: `Prints a single value bare, and a group or a list in libconfig format. ${A_PATH} ${USUAL_FILE} A top-level
    key that is not set there gives its default.`,
  examples: ["osd config get theme", "osd config get styles.cfg default.x.offset"],
  operands: OPERANDS,
  options: {},
  async run({ operands, warn }) {
    const [file = "", path = ""] = fileAnd(operands, "PATH");
    const isUsual = operands.length === 1;
    const root = isUsual && !status(file) ? emptyGroup({ file, line: 1 }) : treeIn(file, warn);
    const steps = await stepsTo(root, path);
    const node = lookup(root, steps);
    const value = node ? textOf(node) : isUsual ? defaultOf(path) : undefined;
    if (value === undefined) throw noSuchSetting(root, steps);
    print(`${value}\n`);
  },
});

const set = defineCommand({
  summary: "Change or add one setting",
  usage: ["[FILE] PATH VALUE"],
  description: `Edits a file, and keeps its comments, layout, encoding, owner and links. The value is stored as the type
    that its key needs, and one that check would reject is refused. A new table named default, or after a built-in
    style, gets the inherit that keeps its look. ${A_PATH} ${USUAL_FILE}`,
  examples: ["osd config set theme light", "osd config set styles.cfg default.x.offset -20"],
  operands: OPERANDS,
  options: {},
  async run({ operands, warn }) {
    const [file = "", path = "", value = ""] = fileAnd(operands, "PATH", "VALUE");
    await editFile(file, path, value, warn);
  },
});

const unset = defineCommand({
  summary: "Remove one setting",
  usage: ["[FILE] PATH"],
  description: `Removes a setting from a file, and keeps the rest as it is. ${A_PATH} ${USUAL_FILE}`,
  examples: ["osd config unset theme", "osd config unset styles.cfg default.radius"],
  operands: OPERANDS,
  options: {},
  async run({ operands, warn }) {
    const [file = "", path = ""] = fileAnd(operands, "PATH");
    await editFile(file, path, undefined, warn);
  },
});

const init = defineCommand({
  summary: "Write a short, commented config to start from",
  usage: ["[FILE]"],
  description: `Writes a TOML file in which the usual settings stand as comments. It never overwrites a file. ${USUAL_FILE}`,
  examples: ["osd config init"],
  operands: OPERANDS,
  options: {},
  async run({ operands }) {
    const [file = ""] = fileAnd(operands);
    await writeStarter(file);
    print(`Wrote ${file}\n`);
  },
});

const convert = defineCommand({
  summary: "Print a file in another format",
  usage: ["[FILE] --to FORMAT"],
  description:
    "Prints the file's settings as TOML, libconfig or JSON. Comments are not carried over, and a value that the format cannot hold is refused.",
  examples: ["osd config convert styles.cfg --to toml"],
  operands: OPERANDS,
  options: { to: { type: choice("toml", "libconfig", "json"), help: "The format that convert prints" } },
  run({ operands, options }) {
    const [file = ""] = fileAnd(operands);
    if (!options.to) throw usageError("convert needs --to toml, libconfig or json");
    const refuse = (slip: string): never => {
      throw new OsdError("config", slip);
    };
    print(convertTree(treeIn(file, refuse), options.to));
  },
});

const path = defineCommand({
  summary: "Say which files are in use",
  usage: [""],
  description: "Lists where each kind of config file is looked for, and whether one is there.",
  examples: ["osd config path"],
  options: {},
  async run() {
    const rows = Object.entries(await configFiles()).map(([kind, paths]) => {
      const [used] = filesInUse([paths()]);
      return [kind, used ?? paths()[0] ?? "", used ? "in use" : "not found"];
    });
    print(table(rows));
  },
});

export const command = defineGroup(
  {
    summary: "Check, read, change or convert a config file",
    description: `Works on TOML, libconfig, YAML and JSON files; check, get and convert also read wob.ini. ${A_PATH}`,
    actions: { check, get, set, unset, init, convert, path },
  },
  "files",
);
