// Writes a file's changed text as the file was saved: the same encoding, byte-order mark and line ends.
import { type Decoded, decodeFile } from "../input/decode.ts";
import { withNewlines } from "./source.ts";

function encode(text: string, encoding: Decoded["encoding"]): Buffer {
  if (typeof encoding !== "string") return encoding.encode(text);
  if (encoding === "utf-8") return Buffer.from(text);
  return encoding === "utf-16le" ? Buffer.from(text, "utf16le") : Buffer.from(text, "utf16le").swap16();
}

/** Each line that would not be encoded back to the bytes that it has, such as one with a stray byte. */
function irregularLines(body: Buffer, { text, encoding }: Decoded): Map<string, Buffer> {
  const saved = body.toString("latin1").split("\n");
  const lines = text.split("\n").map((line, at) => [line, Buffer.from(saved[at] ?? "", "latin1")] as const);
  return new Map(lines.filter(([line, bytes]) => !encode(line, encoding).equals(bytes)));
}

/** Returns the new bytes, or a reason if saving would lose data. */
export function resave(old: Buffer, edited: string): Buffer | string {
  const decoded = decodeFile(old);
  const { text, encoding, byteOrderMark } = decoded;
  const name = typeof encoding === "string" ? encoding.toUpperCase() : encoding.name;
  const wide = name.startsWith("UTF-16");
  const mark = old.subarray(0, !byteOrderMark ? 0 : wide ? 2 : 3);
  const body = old.subarray(mark.length);
  const wanted = withNewlines(text) === text ? edited : edited.replaceAll("\n", "\r");
  let bytes = encode(wanted, encoding);
  if (!encode(text, encoding).equals(body)) {
    const irregular = irregularLines(body, decoded);
    const lines = wanted.split("\n");
    const kept = new Set(lines);
    if (wide || [...irregular.keys()].some((line) => !kept.has(line)))
      return `the edit would change bytes that are not valid ${name}`;
    const encoded = lines.map((line) => (irregular.get(line) ?? encode(line, encoding)).toString("latin1"));
    bytes = Buffer.from(encoded.join("\n"), "latin1");
  }
  const whole = Buffer.concat([mark, bytes]);
  return decodeFile(whole).text === wanted ? whole : `its encoding, read as ${name}, cannot hold the new text`;
}
