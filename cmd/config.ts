import { convert as convertTree } from "../lib/formats/convert.ts";
import { writeValue } from "../lib/formats/libconf/write.ts";
import { lookup, noSuchSetting } from "../lib/formats/path.ts";
import { readSource } from "../lib/formats/source.ts";
import { writeInline } from "../lib/formats/toml/write.ts";
import { type Group, isScalar } from "../lib/formats/tree.ts";
import { asText } from "../lib/input/decode.ts";
import { usageError } from "../lib/options/getopt.ts";
import { choice } from "../lib/options/types.ts";
import { filesInUse } from "../lib/settings/locations.ts";
import { describe, type Problem, treeOf } from "../lib/settings/read.ts";
import { checkFile } from "../lib/setup/check.ts";
import { CONFIG_FILES } from "../lib/setup/config-files.ts";
import { editFile, stepsTo } from "../lib/setup/edit.ts";
import { STDERR, write } from "../lib/system/descriptors.ts";
import { attempt, OsdError, type Warn } from "../lib/system/error.ts";
import { defineCommand, defineGroup } from "./cli/command.ts";
import { print, table } from "./cli/output.ts";

const A_PATH = "A PATH is written as default.color.normal.fg or commands.0.name.";
const OPERANDS = { first: "files" } as const;

/** The first is a file's name, and the rest are text. */
function exactly(operands: string[], ...names: string[]): string[] {
  if (operands.length !== names.length) throw usageError(`give ${names.join(" ")}, and nothing more; try --help`);
  return operands.map((word, at) => (at === 0 ? word : asText(word)));
}

function treeIn(file: string, warn: Warn): Group {
  const problems: Problem[] = [];
  const root = treeOf(readSource(file).text, file, problems);
  for (const problem of problems) warn(describe(problem));
  return root;
}

const check = defineCommand({
  summary: "Say what is wrong with a file",
  usage: ["FILE"],
  description: `Prints FILE:LINE and the cause of each fault, in a config, a panel's file or an older tool's. It fails on
    an error or a misspelt key, and only warns of other unknown keys.`,
  examples: ["osd config check styles.cfg"],
  operands: OPERANDS,
  options: {},
  async run({ operands }) {
    const [file = ""] = exactly(operands, "FILE");
    const problems = await checkFile(file);
    write(STDERR, problems.map((problem) => `${describe(problem)}\n`).join(""));
    if (problems.some((problem) => problem.severity !== "warning")) process.exitCode = 1;
  },
});

const get = defineCommand({
  summary: "Print one setting",
  usage: ["FILE PATH"],
  description: `Prints a single value bare, and a group or a list in libconfig format. ${A_PATH}`,
  examples: ["osd config get styles.cfg default.x.offset"],
  operands: OPERANDS,
  options: {},
  async run({ operands, warn }) {
    const [file = "", path = ""] = exactly(operands, "FILE", "PATH");
    const root = treeIn(file, warn);
    const steps = await stepsTo(root, path);
    const node = lookup(root, steps);
    if (!node) throw noSuchSetting(root, steps);
    const written = isScalar(node) && node.kind !== "float" ? node.value : attempt(() => writeValue(node, ""));
    print(`${written instanceof OsdError ? writeInline(node) : written}\n`);
  },
});

const set = defineCommand({
  summary: "Change or add one setting",
  usage: ["FILE PATH VALUE"],
  description: `Edits a file, and keeps its comments, layout, encoding, owner and links. The value is stored as the type
    that its key needs, and one that check would reject is refused. ${A_PATH}`,
  examples: ["osd config set styles.cfg default.x.offset -20"],
  operands: OPERANDS,
  options: {},
  async run({ operands, warn }) {
    const [file = "", path = "", value = ""] = exactly(operands, "FILE", "PATH", "VALUE");
    await editFile(file, path, value, warn);
  },
});

const unset = defineCommand({
  summary: "Remove one setting",
  usage: ["FILE PATH"],
  description: `Removes a setting from a file, and keeps the rest as it is. ${A_PATH}`,
  examples: ["osd config unset styles.cfg default.radius"],
  operands: OPERANDS,
  options: {},
  async run({ operands, warn }) {
    const [file = "", path = ""] = exactly(operands, "FILE", "PATH");
    await editFile(file, path, undefined, warn);
  },
});

const convert = defineCommand({
  summary: "Print a file in another format",
  usage: ["FILE --to FORMAT"],
  description:
    "Prints the file's settings as TOML, libconfig or JSON. Comments are not carried over, and a value that the format cannot hold is refused.",
  examples: ["osd config convert styles.cfg --to toml"],
  operands: OPERANDS,
  options: { to: { type: choice("toml", "libconfig", "json"), help: "The format that convert prints" } },
  run({ operands, options }) {
    const [file = ""] = exactly(operands, "FILE");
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
  run() {
    const rows = Object.entries(CONFIG_FILES).map(([kind, paths]) => {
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
    actions: { check, get, set, unset, convert, path },
  },
  "files",
);
