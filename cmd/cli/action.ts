// Runs one command on its words. Our getopt decides what they mean.
import type { OlderTool } from "../../lib/compat/tool.ts";
import { asText } from "../../lib/input/decode.ts";
import { parseArguments, usageError } from "../../lib/options/getopt.ts";
import type { Options } from "../../lib/options/option.ts";
import { quote } from "../../lib/system/error.ts";
import { runLoop } from "../../lib/system/loop.ts";
import { isCompiled } from "../../lib/system/startup.ts";
import { VERSION } from "./about.ts";
import { type Action, allOptions, type Call, type Command } from "./command.ts";
import { print } from "./output.ts";
import { COMMANDS, loadManual } from "./registry.ts";

/** One run of the program. */
export interface Invocation {
  /** What messages start with. It grows as the command becomes known. */
  program: string;
  /** The name of the link that we were called through. */
  link: string | undefined;
  tool: OlderTool | undefined;
  warn(message: string): void;
}

/** Prints --help or --version, and returns whether it did. */
export async function handleHelpOrVersion(
  options: Record<string, unknown>,
  command: Command,
  called: Invocation,
): Promise<boolean> {
  const description = `${command.description} ${called.tool?.help ?? ""}`.trimEnd();
  if (options.help) print((await import("./help.ts")).commandHelp(called.program, { ...command, description }));
  else if (options.version) print(called.link ? `${called.link} (osd) version ${VERSION}\n` : `osd ${VERSION}\n`);
  return Boolean(options.help || options.version);
}

export async function runAction(
  action: Action,
  words: string[],
  called: Invocation,
  inherited: Options = {},
): Promise<void> {
  const { tool, warn } = called;
  const parsed = parseArguments({ ...inherited, ...allOptions(action) }, words, { lenient: tool !== undefined });
  if (await handleHelpOrVersion(parsed.options, action, called)) return;
  if (parsed.operands.length && !action.operands && !tool)
    throw usageError(`unexpected argument ${quote(parsed.operands[0] ?? "")}; try --help`);
  // File names are not decoded, so they keep their bytes.
  const operands = action.operands?.first === "files" ? parsed.operands : parsed.operands.map(asText);
  const options = parsed.options as Call<Options>["options"];
  // From source, an import needs the runtime's own loop, so ours must not block it.
  await runLoop(() => action.run({ options, operands, words, tool, warn, loadManual }), isCompiled());
}

/** Runs a command that is known already. Not walking the command tree saves half a millisecond. */
export async function runDirectly(name: string | undefined, words: string[], called: Invocation): Promise<void> {
  const command = called.tool?.command
    ? (await import("./tool-command.ts")).toolCommand(called.tool.command)
    : (await COMMANDS[name ?? ""]?.())?.command;
  if (!command || "actions" in command) throw new Error(`${called.program} names no command`);
  await runAction(command, words, called);
}
