import { WRITERS } from "../lib/formats/convert.ts";
import { editFile } from "../lib/formats/edit.ts";
import { writeValue } from "../lib/formats/libconf/write.ts";
import { loadDocument } from "../lib/formats/load.ts";
import { lookup, noSuchSetting } from "../lib/formats/path.ts";
import { isScalar } from "../lib/formats/tree.ts";
import { didYouMean } from "../lib/input/suggest.ts";
import { type Call, defineCommand } from "../lib/options/command.ts";
import { usageError } from "../lib/options/getopt.ts";
import { choice } from "../lib/options/types.ts";
import { filesInUse, LOCATIONS } from "../lib/settings/locations.ts";
import { describe } from "../lib/settings/read.ts";
import { checkFile } from "../lib/setup/check.ts";
import { STDERR, write } from "../lib/system/descriptors.ts";
import { quote } from "../lib/system/error.ts";
import { print, table } from "./cli/output.ts";

const OPTIONS = { to: { type: choice("toml", "libconfig", "json"), help: "The format that convert prints" } } as const;

interface Action {
  operands: string[];
  run(operands: string[], call: Call<typeof OPTIONS>): void | Promise<void>;
}

const ACTIONS: Record<string, Action> = {
  check: {
    operands: ["FILE"],
    async run([file = ""]) {
      const problems = await checkFile(file);
      write(STDERR, problems.map((problem) => `${describe(problem)}\n`).join(""));
      if (problems.some((problem) => problem.severity !== "warning")) process.exitCode = 1;
    },
  },
  get: {
    operands: ["FILE", "PATH"],
    run([file = "", path = ""]) {
      const { root } = loadDocument(file);
      const node = lookup(root, path);
      if (!node) throw noSuchSetting(root, path);
      print(`${isScalar(node) && node.kind !== "float" ? node.value : writeValue(node, "")}\n`);
    },
  },
  set: {
    operands: ["FILE", "PATH", "VALUE"],
    run: ([file = "", path = "", value = ""]) => editFile(file, path, value),
  },
  unset: { operands: ["FILE", "PATH"], run: ([file = "", path = ""]) => editFile(file, path) },
  convert: {
    operands: ["FILE"],
    run([file = ""], { options }) {
      if (!options.to) throw usageError("convert needs --to toml, libconfig or json");
      print(WRITERS[options.to](loadDocument(file).root));
    },
  },
  path: {
    operands: [],
    run() {
      const rows = Object.entries(LOCATIONS).map(([tool, paths]) => {
        const [used] = filesInUse([paths()]);
        return [tool, used ?? paths()[0] ?? "", used ? "in use" : "not found"];
      });
      print(table(rows));
    },
  },
};

export const command = defineCommand({
  summary: "Check, read, change or convert a config file",
  usage: Object.entries(ACTIONS).map(([name, { operands }]) =>
    [name, ...operands, ...(name === "convert" ? ["--to FORMAT"] : [])].join(" "),
  ),
  description: `Works on TOML and libconfig files; check, get and convert also read wob.ini. A PATH is written as
    default.color.normal.fg or commands.0.name. set and unset keep comments and layout. path says which files are in use.`,
  examples: [
    "osd config check styles.cfg",
    "osd config set styles.cfg default.x.offset -20",
    "osd config convert styles.cfg --to toml",
  ],
  operands: { first: Object.keys(ACTIONS), rest: "files" },
  options: OPTIONS,

  run(call) {
    const [name = "", ...operands] = call.operands;
    const action = Object.hasOwn(ACTIONS, name) ? ACTIONS[name] : undefined;
    const names = Object.keys(ACTIONS);
    if (!action)
      throw usageError(
        name ? `unknown action ${quote(name)}${didYouMean(name, names)}` : `name an action: ${names.join(", ")}`,
      );
    if (operands.length !== action.operands.length)
      throw usageError(`usage: osd config ${[name, ...action.operands].join(" ")}`);
    return action.run(operands, call);
  },
});
