import { didYouMean } from "../lib/input/suggest.ts";
import { allOptions, type Call, type Options } from "../lib/options/command.ts";
import { parseArguments, usageError } from "../lib/options/getopt.ts";
import { STDERR, write } from "../lib/system/descriptors.ts";
import { OsdError, quote } from "../lib/system/error.ts";
import { exit } from "../lib/system/ffi.ts";
import { baseName } from "../lib/system/files.ts";
import { runLoop } from "../lib/system/loop.ts";
import { print } from "./cli/output.ts";
import { COMMANDS, LINKS, loadManual } from "./cli/registry.ts";
import { VERSION } from "./cli/version.ts";

const calledAs = baseName(process.argv0);
const linked = Object.hasOwn(LINKS, calledAs) ? LINKS[calledAs] : undefined;
const words = process.argv.slice(2);
if (!linked && words[0] === "help") words.splice(0, 2, ...words.slice(1, 2), "--help");
const name = linked ?? words.shift() ?? "--help";
const load = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
const program = linked ? calledAs : load ? `osd ${name}` : "osd";

function warn(message: string): void {
  write(STDERR, `${program}: ${message.replaceAll("\n", " ")}\n`);
}

async function runWithoutCommand(): Promise<void> {
  if (["--version", "-V", "-v"].includes(name)) print(`osd ${VERSION}\n`);
  else if (["--help", "-h"].includes(name)) print((await import("./cli/help.ts")).mainHelp(await loadManual()));
  else {
    const kind = name.startsWith("-") ? "option" : "command";
    throw usageError(`unknown ${kind} ${quote(name)}${didYouMean(name, Object.keys(COMMANDS)) || "; try osd --help"}`);
  }
}

async function run(): Promise<void> {
  if (!load) return runWithoutCommand();
  const { command } = await load();
  const classic = linked !== undefined && linked !== "brt";
  const { options, operands } = parseArguments(allOptions(command), words, classic);
  if (options.help) print((await import("./cli/help.ts")).commandHelp(program, command));
  else if (options.version) print(linked ? `${calledAs} (osd) version ${VERSION}\n` : `osd ${VERSION}\n`);
  else {
    if (operands.length && !command.operands && !classic)
      throw usageError(`unexpected argument ${quote(operands[0] ?? "")}; try --help`);
    await command.run({ options: options as Call<Options>["options"], operands, classic, warn });
    runLoop();
  }
}

try {
  await run();
} catch (error) {
  // A user's mistake gets one line. A bug keeps its stack trace.
  if (!(error instanceof OsdError)) throw error;
  warn(error.message);
  process.exitCode = error.code === "argument" ? 2 : 1;
}
exit(Number(process.exitCode ?? 0));
