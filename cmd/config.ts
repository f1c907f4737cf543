import { WRITERS } from "../lib/formats/convert.ts";
import { editFile } from "../lib/formats/edit.ts";
import { writeValue } from "../lib/formats/libconf/write.ts";
import { lookup, noSuchSetting } from "../lib/formats/path.ts";
import { readSource } from "../lib/formats/source.ts";
import { type Group, isScalar } from "../lib/formats/tree.ts";
import { usageError } from "../lib/options/getopt.ts";
import { choice } from "../lib/options/types.ts";
import { filesInUse } from "../lib/settings/locations.ts";
import { describe, type Problem, treeOf } from "../lib/settings/read.ts";
import { checkFile } from "../lib/setup/check.ts";
import { CONFIG_FILES } from "../lib/setup/config-files.ts";
import { STDERR, write } from "../lib/system/descriptors.ts";
import type { Warn } from "../lib/system/error.ts";
import { defineCommand, defineGroup } from "./cli/command.ts";
import { print, table } from "./cli/output.ts";

const A_PATH = "A PATH is written as default.color.normal.fg or commands.0.name.";
const OPERANDS = { first: "files" } as const;

function exactly(operands: string[], ...names: string[]): string[] {
  if (operands.length !== names.length) throw usageError(`give ${names.join(" ")}, and nothing more; try --help`);
  return operands;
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
  description: `Prints FILE:LINE and the cause of each fault. It fails on an error or a misspelt key, and only warns of
    other unknown keys.`,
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
  run({ operands, warn }) {
    const [file = "", path = ""] = exactly(operands, "FILE", "PATH");
    const root = treeIn(file, warn);
    const node = lookup(root, path);
    if (!node) throw noSuchSetting(root, path);
    print(`${isScalar(node) && node.kind !== "float" ? node.value : writeValue(node, "")}\n`);
  },
});

const set = defineCommand({
  summary: "Change or add one setting",
  usage: ["FILE PATH VALUE"],
  description: `Edits a TOML or libconfig file in place, and keeps its comments and layout. ${A_PATH}`,
  examples: ["osd config set styles.cfg default.x.offset -20"],
  operands: OPERANDS,
  options: {},
  run({ operands }) {
    const [file = "", path = "", value = ""] = exactly(operands, "FILE", "PATH", "VALUE");
    editFile(file, path, value);
  },
});

const unset = defineCommand({
  summary: "Remove one setting",
  usage: ["FILE PATH"],
  description: `Removes a setting from a TOML or libconfig file, and keeps the rest as it is. ${A_PATH}`,
  examples: ["osd config unset styles.cfg default.radius"],
  operands: OPERANDS,
  options: {},
  run({ operands }) {
    const [file = "", path = ""] = exactly(operands, "FILE", "PATH");
    editFile(file, path);
  },
});

const convert = defineCommand({
  summary: "Print a file in another format",
  usage: ["FILE --to FORMAT"],
  description: "Prints the file's settings as TOML, libconfig or JSON. Comments are not carried over.",
  examples: ["osd config convert styles.cfg --to toml"],
  operands: OPERANDS,
  options: { to: { type: choice("toml", "libconfig", "json"), help: "The format that convert prints" } },
  run({ operands, options, warn }) {
    const [file = ""] = exactly(operands, "FILE");
    if (!options.to) throw usageError("convert needs --to toml, libconfig or json");
    print(WRITERS[options.to](treeIn(file, warn)));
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
    description: `Works on TOML and libconfig files; check, get and convert also read wob.ini. ${A_PATH}`,
    actions: { check, get, set, unset, convert, path },
  },
  "files",
);
