// biome-ignore-all lint/suspicious/noControlCharactersInRegex: finding control characters is this file's job
import { asText } from "./decode.ts";

const ESCAPE_SEQUENCE = /(?:\x1b\[|\x9b)[0-?]*[ -/]*[@-~]?|\x1b[\]PX^_][^\x07\x1b]*(?:\x07|\x1b\\)?|\x1b[ -/]*[0-~]?/g;
const OVERSTRUCK = /[^\x08]\x08/gu;
const UNPRINTABLE = /[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/g;
const TAB_WIDTH = 8;

function expandTabs(line: string): string {
  return line.split("\t").reduce((done, cell) => done + " ".repeat(TAB_WIDTH - (done.length % TAB_WIDTH)) + cell);
}

function cleanLine(line: string): string {
  // A carriage return starts the line again, as progress meters mean it.
  const visible = line.replace(ESCAPE_SEQUENCE, "").split("\r").findLast(Boolean) ?? "";
  return expandTabs(visible.replace(OVERSTRUCK, "").replace(UNPRINTABLE, ""));
}

/** Text as a terminal would leave it: no colour escapes or control characters, and tabs as spaces. */
export function cleanText(text: string): string {
  return /^[ -~]*$/.test(text) ? text : asText(text).split("\n").map(cleanLine).join("\n");
}
