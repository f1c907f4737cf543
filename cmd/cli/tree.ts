// The command tree that citty walks. It finds a command by its name, loads it and runs it.
import { type CommandDef, defineCommand, runCommand } from "#citty";
import { didYouMean } from "../../lib/input/suggest.ts";
import { parseArguments, usageError } from "../../lib/options/getopt.ts";
import type { Options } from "../../lib/options/option.ts";
import { quote } from "../../lib/system/error.ts";
import { VERSION } from "./about.ts";
import { handleHelpOrVersion, type Invocation, runAction } from "./action.ts";
import { type Action, allOptions, type CommandGroup } from "./command.ts";
import { print } from "./output.ts";
import { COMMANDS, loadManual } from "./registry.ts";

const mapValues = <From, To>(all: Record<string, From>, change: (each: From, name: string) => To): Record<string, To> =>
  Object.fromEntries(Object.entries(all).map(([name, each]) => [name, change(each, name)]));

const actionNode = (action: Action, called: Invocation, inherited?: Options): CommandDef =>
  defineCommand({ run: ({ rawArgs }) => runAction(action, rawArgs, called, inherited) });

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

function commandTree(called: Invocation): CommandDef {
  return defineCommand({
    subCommands: mapValues(COMMANDS, (load) => async () => {
      const { command } = await load();
      return "actions" in command ? groupNode(command, called) : actionNode(command, called);
    }),
    async setup({ rawArgs }) {
      if (rawArgs[0] === "help") rawArgs.splice(0, 3, ...rawArgs.slice(1, 3), "--help");
      const [name = "--help"] = rawArgs;
      if (Object.hasOwn(COMMANDS, name)) called.program = `osd ${name}`;
      else {
        rawArgs.length = 0;
        await runWithoutCommand(name);
      }
    },
    run: () => undefined,
  });
}

export async function runCommandLine(words: string[], called: Invocation): Promise<void> {
  await runCommand(commandTree(called), { rawArgs: words });
}
