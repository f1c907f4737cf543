// The command tree that citty walks. It finds, loads and runs a command; our getopt decides what the words mean.
import { type CommandDef, defineCommand, runCommand } from "#citty";
import type { OlderTool } from "../../lib/compat/tool.ts";
import { asText } from "../../lib/input/decode.ts";
import { didYouMean } from "../../lib/input/suggest.ts";
import { parseArguments, usageError } from "../../lib/options/getopt.ts";
import type { Options } from "../../lib/options/option.ts";
import { quote } from "../../lib/system/error.ts";
import { runLoop } from "../../lib/system/loop.ts";
import { isCompiled } from "../../lib/system/startup.ts";
import { VERSION } from "./about.ts";
import { type Action, allOptions, type Call, type Command, type CommandGroup } from "./command.ts";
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

const mapValues = <From, To>(all: Record<string, From>, change: (each: From, name: string) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(all).map(([name, each]) => [name, change(each, name)]));

/** Prints --help or --version, and returns whether it did. */
async function handleHelpOrVersion(
  options: Record<string, unknown>,
  command: Command,
  called: Invocation,
): Promise<boolean> {
  const description = `${command.description} ${called.tool?.help ?? ""}`.trimEnd();
  if (options.help) print((await import("./help.ts")).commandHelp(called.program, { ...command, description }));
  else if (options.version) print(called.link ? `${called.link} (osd) version ${VERSION}\n` : `osd ${VERSION}\n`);
  return Boolean(options.help || options.version);
}

function actionNode(action: Action, called: Invocation, inherited: Options = {}): CommandDef {
  const { tool, warn } = called;
  return defineCommand({
    async run({ rawArgs }) {
      const declared = { ...inherited, ...allOptions(action) };
      const { options, operands } = parseArguments(declared, rawArgs, { lenient: tool !== undefined });
      if (await handleHelpOrVersion(options, action, called)) return;
      if (operands.length && !action.operands && !tool)
        throw usageError(`unexpected argument ${quote(operands[0] ?? "")}; try --help`);
      // File names are not decoded, so they keep their bytes.
      const words = action.operands?.first === "files" ? operands : operands.map(asText);
      const call = {
        options: options as Call<Options>["options"],
        operands: words,
        words: rawArgs,
        tool,
        warn,
        loadManual,
      };
      // From source, an import needs the runtime's own loop, so ours must not block it.
      await runLoop(() => action.run(call), isCompiled());
    },
  });
}

function groupNode(group: CommandGroup, called: Invocation): CommandDef {
  const names = Object.keys(group.actions);
  return defineCommand({
    subCommands: mapValues(group.actions, (action) => () => actionNode(action, called, group.options)),
    async setup({ rawArgs }) {
      const { options, operands } = parseArguments(allOptions(group), rawArgs, { inOrder: true });
      const [name = ""] = operands;
      if (names.includes(name)) {
        rawArgs.unshift(...rawArgs.splice(rawArgs.length - operands.length, 1));
        called.program += ` ${name}`;
      } else if (await handleHelpOrVersion(options, group, called)) rawArgs.length = 0;
      else if (name) throw usageError(`unknown action ${quote(name)}${didYouMean(name, names)}`);
      else throw usageError(`name an action: ${names.join(", ")}`);
    },
    // Without this, citty would complain that no action was named after --help.
    run: () => undefined,
  });
}

async function runWithoutCommand(word: string): Promise<void> {
  if (["--version", "-V", "-v"].includes(word)) print(`osd ${VERSION}\n`);
  else if (["--help", "-h"].includes(word)) print((await import("./help.ts")).mainHelp(await loadManual()));
  else {
    const kind = word.startsWith("-") ? "option" : "command";
    const hint = didYouMean(word, Object.keys(COMMANDS)) || (await (await import("./listings.ts")).presetHint(word));
    throw usageError(`unknown ${kind} ${quote(word)}${hint || "; try osd --help"}`);
  }
}

async function commandTree(called: Invocation): Promise<CommandDef> {
  if (called.link && called.tool?.command) {
    called.program = called.link;
    return actionNode((await import("./tool-command.ts")).toolCommand(called.tool.command), called);
  }
  return defineCommand({
    subCommands: mapValues(COMMANDS, (load) => async () => {
      const { command } = await load();
      return "actions" in command ? groupNode(command, called) : actionNode(command, called);
    }),
    async setup({ rawArgs }) {
      if (rawArgs[0] === "help") rawArgs.splice(0, 3, ...rawArgs.slice(1, 3), "--help");
      const [name = "--help"] = rawArgs;
      if (Object.hasOwn(COMMANDS, name)) called.program = called.link ?? `osd ${name}`;
      else {
        rawArgs.length = 0;
        await runWithoutCommand(name);
      }
    },
    run: () => undefined,
  });
}

export async function runCommandLine(words: string[], called: Invocation): Promise<void> {
  await runCommand(await commandTree(called), { rawArgs: words });
}
