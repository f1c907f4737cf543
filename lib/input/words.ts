// Splits a line into words by a shell's rules for quotes and backslashes. Nothing is expanded.
import { OsdError, quote } from "../system/error.ts";

const MAX_LINE_LENGTH = 4096;

export function splitWords(line: string): string[] {
  if (line.length > MAX_LINE_LENGTH)
    throw new OsdError("argument", `${quote(line)} is longer than ${MAX_LINE_LENGTH} characters`);
  const words: string[] = [];
  let word: string | undefined;
  let openQuote: string | undefined;
  for (let at = 0; at < line.length; at++) {
    const [character, next] = [line.charAt(at), line.charAt(at + 1)];
    const escapes = openQuote === undefined ? next !== "" : openQuote === '"' && (next === '"' || next === "\\");
    if (character === "\\" && escapes) word = (word ?? "") + line.charAt(++at);
    else if (character === openQuote) openQuote = undefined;
    else if (openQuote === undefined && (character === '"' || character === "'"))
      [openQuote, word] = [character, word ?? ""];
    else if (openQuote !== undefined || !/\s/.test(character)) word = (word ?? "") + character;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  if (openQuote !== undefined) throw new OsdError("argument", `a quote is not closed in ${quote(line)}`);
  return word === undefined ? words : [...words, word];
}

/** The line that `splitWords` reads back as `words`. */
export function joinWords(words: readonly string[]): string {
  return words.map((word) => (/^[\w.:=/@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}
