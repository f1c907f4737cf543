// Finds our commands in what a window manager reports of a key binding.
import { percentDecoded } from "../input/percent.ts";
import { splitWords } from "../input/words.ts";
import { toBytes } from "../system/bytes.ts";

/** Starts the bindings that `--keys` makes, which tells them from the user's. */
export const OWN_MARK = "osd-keys";

/** One command of a list, up to a comma or semicolon outside quotes and criteria. */
const I3_COMMAND = /\s*(?:\[[^\][]*\])?((?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^,;])+)/g;
const NOP = /^\s*nop\s+(?:--no-startup-id\s+)?(.*)$/is;
const OUR_PROGRAM = /^["']?(?:[^\s"']*\/)?(?:osd|brt)(?:["'\s]|$)/;

/** Words as text in which no compositor finds a variable, a quote or the end of a command. */
export function encodeWords(words: readonly string[]): string {
  const encode = (text: string): string => toBytes(text).toString("hex").replace(/../g, "%$&");
  // A lone % stands for an empty word.
  return [OWN_MARK, ...words.map((word) => word.replace(/[^\w.-]+/g, encode) || "%")].join(" ");
}

/** The words after `osd`, or undefined for another program's text. Throws if they cannot be split. */
export function commandIn(text: string): string[] | undefined {
  const line = text.trim();
  if (line.startsWith(`${OWN_MARK} `)) {
    const [, ...words] = line.split(" ");
    return words.map((word) => (word === "%" ? "" : percentDecoded(word)));
  }
  if (!OUR_PROGRAM.test(line)) return undefined;
  const outer = splitWords(line);
  // i3 lets a comma through only when the whole text is in quotes.
  const [program = "", ...words] = outer.length === 1 ? splitWords(outer[0] ?? "") : outer;
  return program.endsWith("brt") ? ["brt", ...words] : words;
}

/** What follows each `nop` in the commands of an i3 or sway binding. */
export function nopTexts(commands: string): string[] {
  return [...commands.matchAll(I3_COMMAND)].flatMap(([, command = ""]) => NOP.exec(command)?.[1] ?? []);
}
