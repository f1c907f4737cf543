// The PulseAudio protocol's wire format: a header of 20 bytes, then values that each start with a letter for their type.
import { OsdError } from "../../system/error.ts";

/** A list of numbers is a volume or a position for each channel, and bytes are a cookie. Other types are read as null. */
export type Value = number | boolean | string | null | number[] | Uint8Array | Properties;
export type Properties = { readonly [key: string]: string };

/** In place of the index of a device, a client or a module: none. */
export const NO_INDEX = 0xffffffff;
const HEADER_BYTES = 20;
const CONTROL_CHANNEL = 0xffffffff;
/** A list of a thousand devices is a few megabytes. */
const MAX_PACKET_BYTES: number = 16 * 2 ** 20;
/** Sample format, microseconds, 64-bit numbers and a time of day. */
const SKIPPED_BYTES: Record<string, number> = { a: 6, U: 8, R: 8, r: 8, T: 8 };

export const malformed = (): OsdError => new OsdError("command", "the sound server sent a malformed packet");

export const propertiesIn = (value: Value | undefined): Properties =>
  typeof value === "object" && value && !Array.isArray(value) && !(value instanceof Uint8Array) ? value : {};

function words(values: readonly number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (let at = 0; at < values.length; at++) bytes.writeUInt32BE(values[at] ?? 0, 4 * at);
  return bytes;
}

function bytesOf(value: Value): Uint8Array {
  const tagged = (tag: string, ...parts: Uint8Array[]): Buffer => Buffer.concat([Buffer.from(tag), ...parts]);
  if (value === null) return tagged("N");
  if (typeof value === "number") return tagged("L", words([value]));
  if (typeof value === "boolean") return tagged(value ? "1" : "0");
  if (typeof value === "string") return tagged(`t${value}\0`);
  if (Array.isArray(value)) return tagged("v", Buffer.alloc(1, value.length), words(value));
  if (value instanceof Uint8Array) return tagged("x", words([value.length]), value);
  const entries = Object.entries(value).flatMap(([key, text]): Value[] => {
    const bytes = Buffer.from(`${text}\0`);
    return [key, bytes.length, bytes];
  });
  return tagged("P", ...[...entries, null].map(bytesOf));
}

export function encode(values: readonly Value[]): Uint8Array {
  const body = Buffer.concat(values.map(bytesOf));
  return Buffer.concat([words([body.length, CONTROL_CHANNEL, 0, 0, 0]), body]);
}

function decodeValues(body: Buffer): Value[] {
  let at = 0;
  const skip = (count: number): number => {
    if (count > body.length - at) throw malformed();
    at += count;
    return at - count;
  };
  const byte = (): number => body.readUInt8(skip(1));
  const number = (): number => body.readUInt32BE(skip(4));
  const simple = (tag: string): Value => {
    if (tag === "L" || tag === "V") return number();
    if (tag === "B") return byte();
    if (tag === "0" || tag === "1") return tag === "1";
    if (tag === "v") return Array.from({ length: byte() }, number);
    if (tag === "m") return Array.from({ length: byte() }, byte);
    if (tag === "x") return body.subarray(skip(number()), at);
    if (tag === "t") {
      const end = body.indexOf(0, at);
      if (end < 0) throw malformed();
      return body.toString("utf8", skip(end + 1 - at), end);
    }
    const size = tag === "N" ? 0 : SKIPPED_BYTES[tag];
    if (size === undefined) throw malformed();
    skip(size);
    return null;
  };
  const nextTag = (): string => String.fromCharCode(byte());
  const properties = (): Properties => {
    const found: Record<string, string> = {};
    for (let key = simple(nextTag()); key !== null; key = simple(nextTag())) {
      // The length comes twice, and the text ends with a NUL.
      const [, text] = [simple(nextTag()), simple(nextTag())];
      if (text instanceof Buffer) found[String(key)] = text.toString("utf8", 0, text.length - 1);
    }
    return found;
  };
  const values: Value[] = [];
  while (at < body.length) {
    const tag = nextTag();
    // A stream format is an encoding, in one tagged byte, and a tagged list of properties.
    if (tag === "f") skip(3);
    values.push(tag === "P" || tag === "f" ? properties() : simple(tag));
  }
  return values;
}

/** The values of the first packet and the bytes that it takes; undefined until it is whole. */
export function decode(bytes: Buffer): { values: Value[]; length: number } | undefined {
  if (bytes.length < HEADER_BYTES) return undefined;
  const size = bytes.readUInt32BE(0);
  if (size > MAX_PACKET_BYTES)
    throw new OsdError("command", `the sound server sent a packet over the limit of ${MAX_PACKET_BYTES / 2 ** 20} MiB`);
  if (bytes.readUInt32BE(4) !== CONTROL_CHANNEL) throw malformed();
  const length = HEADER_BYTES + size;
  return bytes.length < length ? undefined : { values: decodeValues(bytes.subarray(HEADER_BYTES, length)), length };
}
