import { type Decoded, decodeFile } from "../input/decode.ts";
import { readFile } from "../system/files.ts";
import { lineStart } from "./splice.ts";
import { MAX_CONFIG_BYTES } from "./tree.ts";

/** A config file's text, however it was saved. Lines end in LF or CRLF. */
export function readSource(path: string): Decoded {
  const decoded = decodeFile(readFile(path, MAX_CONFIG_BYTES));
  return decoded.text.includes("\n") ? decoded : { ...decoded, text: decoded.text.replaceAll("\r", "\n") };
}

/** Gives the line of each offset. It walks from the last one asked for, so a pass through the text takes linear time. */
export function lineFinder(text: string): (offset: number) => number {
  let line = 1;
  let start = 0;
  let nextNewline = text.indexOf("\n");
  return (offset) => {
    for (; offset < start; line--) [nextNewline, start] = [start - 1, lineStart(text, start - 1)];
    for (; nextNewline >= 0 && nextNewline < offset; line++) {
      start = nextNewline + 1;
      nextNewline = text.indexOf("\n", start);
    }
    return line;
  };
}
