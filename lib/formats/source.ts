import { type Decoded, decodeFile } from "../input/decode.ts";
import { readFile } from "../system/files.ts";
import { MAX_CONFIG_BYTES } from "./tree.ts";

/** A config file's text, however it was saved. Lines end in LF or CRLF. */
export function readSource(path: string): Decoded {
  const decoded = decodeFile(readFile(path, MAX_CONFIG_BYTES));
  return decoded.text.includes("\n") ? decoded : { ...decoded, text: decoded.text.replaceAll("\r", "\n") };
}

/** Gives the line of each offset, in time linear in the text as long as the offsets do not go back. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let nextNewline = text.indexOf("\n");
  return (offset) => {
    for (; nextNewline >= 0 && nextNewline < offset; line++) nextNewline = text.indexOf("\n", nextNewline + 1);
    return line;
  };
}
