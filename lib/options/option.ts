// How an option is declared. The parser, --help, the man pages and the completions all read this.

/** Oldest first. An older tool's options predate all of our releases. */
export const RELEASES = ["older tool", "0.1", "0.2", "0.3"] as const;
export type Release = (typeof RELEASES)[number];

/** What the shell can offer for a value: fixed words, files, or the names that `osd WORDS --names` prints. */
export type Completion = readonly string[] | "files" | { namesFrom: string; also?: readonly string[] };

export interface ValueType<T> {
  /** As usage shows it: `FILE`. */
  name: string;
  /** Ends the sentence "--option must be …". */
  expects: string;
  /** Undefined for a bad value. `lenient` reads a number as C's `atof` does. */
  parse(text: string, lenient: boolean): T | undefined;
  complete?: Completion;
}

export interface Option<T = unknown> {
  short?: string;
  /** Other long names. */
  aliases?: readonly string[];
  help: string;
  /** Absent for a flag. */
  type?: ValueType<T>;
  /** The value when none is given. Such an option takes the next argument only if that is a number. */
  bare?: T;
  /** Repeated values are joined with spaces. Without this, the last one wins. */
  repeats?: boolean;
  /** The release that added the option; `0.1` if absent. An abbreviation goes to the oldest option that it fits. */
  since?: Release;
}

/** By long name. */
export type Options = Record<string, Option>;

export type Values<Declared extends Options> = {
  [Name in keyof Declared]?: Declared[Name] extends { type: ValueType<infer T> } ? T : true;
};

/** Marks options as those that a command got in one release. */
export function since<const Declared extends Options>(release: Release, options: Declared): Declared {
  return Object.fromEntries(
    Object.entries(options).map(([name, option]) => [name, { ...option, since: release }]),
  ) as Options as Declared;
}
