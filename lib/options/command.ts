// How a command and its options are declared. The parser, --help, the man pages and the completions all read this.

/** What the shell can offer for a value: fixed words, files, or the names that `osd WORDS --names` prints. */
export type Completion = readonly string[] | "files" | { namesFrom: string; also?: readonly string[] };

export interface ValueType<T> {
  /** As usage shows it: `FILE`. */
  name: string;
  /** Ends the sentence "--option must be …". */
  expects: string;
  /** Undefined for a bad value. `classic` is true under an older tool's name. */
  parse(text: string, classic: boolean): T | undefined;
  complete?: Completion;
}

export interface Option<T = unknown> {
  short?: string;
  /** Other long names. */
  aliases?: readonly string[];
  help: string;
  /** Absent for a flag. */
  type?: ValueType<T>;
  /** What it means with no value. Its value is then taken from the next word only if that is a number. */
  bare?: T;
  /** Its values add up, with spaces between; otherwise the last one wins. */
  repeats?: boolean;
  /** The older tool has it, so it wins an abbreviation that it shares with options of ours. */
  original?: boolean;
}

/** By long name. */
export type Options = Record<string, Option>;

export type Values<Declared extends Options> = {
  [Name in keyof Declared]?: Declared[Name] extends { type: ValueType<infer T> } ? T : true;
};

export interface Call<Declared extends Options> {
  options: Values<Declared>;
  operands: string[];
  classic: boolean;
  /** Writes one line to standard error, after the program's name. */
  warn(message: string): void;
}

export interface Command<Declared extends Options = Options> {
  summary: string;
  /** One line for each form, without the command's name. */
  usage: readonly string[];
  description: string;
  examples: readonly string[];
  options: Declared;
  /** What the first operand may be, and what later ones may. Without it, the command takes none. */
  operands?: { first?: Completion; rest?: Completion };
  /** The event loop runs after this returns, until nothing is left to wait for. */
  run(call: Call<Declared>): void | Promise<void>;
}

export function defineCommand<const Declared extends Options>(command: Command<Declared>): Command<Declared> {
  return command;
}

/** Marks options as those of the older tool. */
export function original<const Declared extends Options>(options: Declared): Declared {
  return Object.fromEntries(
    Object.entries(options).map(([name, option]) => [name, { ...option, original: true }]),
  ) as Options as Declared;
}

/** A command's own options, and those that every command has. */
export function allOptions({ options }: Command): Options {
  const version = options.version ?? { help: "Show the version" };
  return { ...options, help: { short: "h", help: "Show this help", original: true }, version };
}
