// Reads a command line by getopt_long's rules.
import { didYouMean } from "../input/suggest.ts";
import { OsdError, quote } from "../system/error.ts";
import { type Option, type Options, RELEASES } from "./option.ts";

export const usageError = (message: string): OsdError => new OsdError("argument", message);

type Entry = [name: string, option: Option];

function findLong(entries: readonly Entry[], typed: string): Entry {
  const spellings = ([name, option]: Entry): string[] => [name, ...(option.aliases ?? [])];
  const exact = entries.find((entry) => spellings(entry).includes(typed));
  if (exact) return exact;
  const abbreviated = entries.filter((entry) => spellings(entry).some((name) => name.startsWith(typed)));
  // The oldest options decide, so a new one never breaks an abbreviation that once worked.
  const age = ([, option]: Entry): number => RELEASES.indexOf(option.since ?? "0.1");
  const oldest = Math.min(...abbreviated.map(age));
  const [match, ...others] = abbreviated.filter((entry) => age(entry) === oldest);
  if (!match)
    throw usageError(
      `unknown option --${typed}${
        didYouMean(
          `--${typed}`,
          entries.map(([name]) => `--${name}`),
        ) || "; try --help"
      }`,
    );
  if (others.length)
    throw usageError(`--${typed} could be ${[match, ...others].map(([name]) => `--${name}`).join(" or ")}`);
  return match;
}

export interface Rules {
  /** Numbers are read as C's `atof` reads them. */
  lenient?: boolean;
  /** The first operand ends the options, as with a leading `+` in getopt. */
  inOrder?: boolean;
}

export function parseArguments(
  declared: Options,
  argv: readonly string[],
  { lenient = false, inOrder }: Rules = {},
): { options: Record<string, unknown>; operands: string[] } {
  const entries = Object.entries(declared);
  const options: Record<string, unknown> = {};
  const operands: string[] = [];
  const words = [...argv];

  const take = ([name, { type, bare, repeats }]: Entry, attached: string | undefined): void => {
    if (!type && attached !== undefined) throw usageError(`--${name} takes no value`);
    const takesNext = type && (bare === undefined || /^\d*\.?\d+$/.test(words[0] ?? ""));
    const text = attached ?? (takesNext ? words.shift() : undefined);
    const value = !type ? true : text === undefined ? bare : type.parse(text, lenient);
    if (value === undefined)
      throw usageError(
        text === undefined ? `--${name} needs a value` : `--${name} must be ${type?.expects}, not ${quote(text)}`,
      );
    options[name] = repeats && name in options ? `${options[name]} ${value}` : value;
  };

  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (word === "--") operands.push(...words.splice(0));
    else if (word.startsWith("--")) {
      const equals = word.indexOf("=");
      take(
        findLong(entries, word.slice(2, equals < 0 ? undefined : equals)),
        equals < 0 ? undefined : word.slice(equals + 1),
      );
    } else if (/^-./.test(word) && !/^-\.?\d/.test(word)) {
      for (let at = 1; at < word.length; at++) {
        const letter = word.charAt(at);
        const entry = entries.find(([, option]) => option.short === letter);
        if (!entry) throw usageError(`unknown option -${letter}; try --help`);
        take(entry, (entry[1].type && word.slice(at + 1)) || undefined);
        if (entry[1].type) break;
      }
    } else operands.push(word, ...(inOrder ? words.splice(0) : []));
  }
  return { options, operands };
}
