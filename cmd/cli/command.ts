// How a command is declared. The command tree, --help, the man pages and the completions all read this.
import type { OlderTool } from "../../lib/compat/tool.ts";
import type { Completion, Options, Values } from "../../lib/options/option.ts";

export interface Call<Declared extends Options> {
  options: Values<Declared>;
  operands: string[];
  /** All that follows the name of the command, as it was typed. */
  words: string[];
  /** The older tool to emulate, when called through a link of its name. */
  tool: OlderTool | undefined;
  /** Writes one line to standard error, after the program's name. */
  warn(message: string): void;
  loadManual(): Promise<Manual>;
}

interface CommandHelp<Declared extends Options> {
  summary: string;
  /** One line for each form, without the command's name. */
  usage: readonly string[];
  description: string;
  examples: readonly string[];
  options: Declared;
  /** What the first operand may be, and what later ones may. Without it, the command takes none. */
  operands?: { first?: Completion; rest?: Completion };
}

export interface Action<Declared extends Options = Options> extends CommandHelp<Declared> {
  /** The event loop runs after this returns, until nothing is left to wait for. */
  run(call: Call<Declared>): void | Promise<void>;
}

export interface CommandGroup extends CommandHelp<Options> {
  actions: Record<string, Action>;
}

export type Command = Action | CommandGroup;

/** Every command by name, for the pages that list them all. */
export type Manual = [name: string, command: Command][];

export function defineCommand<const Declared extends Options>(command: Action<Declared>): Action<Declared> {
  return command;
}

/** A command with subcommands. A subcommand's options may come before its name. */
export function defineGroup(
  group: Pick<CommandGroup, "summary" | "description" | "actions">,
  rest?: Completion,
): CommandGroup {
  const actions = Object.entries(group.actions);
  return {
    ...group,
    usage: actions.flatMap(([name, action]) => action.usage.map((form) => `${name} ${form}`.trim())),
    examples: actions.flatMap(([, action]) => action.examples.slice(0, 1)),
    options: Object.assign({}, ...actions.map(([, action]) => action.options)),
    operands: { first: Object.keys(group.actions), rest: rest ?? [] },
  };
}

/** A command's own options, and those that every command has. */
export function allOptions({ options }: { options: Options }): Options {
  const version = options.version ?? { help: "Show the version" };
  return { ...options, help: { short: "h", help: "Show this help", since: "older tool" }, version };
}
