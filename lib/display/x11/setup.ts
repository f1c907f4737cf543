// The server's greeting, of which we need one screen and one visual.

import { OsdError } from "../../system/error.ts";
import { padded } from "../channel.ts";
import { COOKIE_NAME } from "./address.ts";

export interface Visual {
  id: number;
  depth: number;
  bitsPerPixel: number;
  /** Red, green and blue. */
  masks: [number, number, number];
}

export interface Setup {
  firstId: number;
  maxRequestBytes: number;
  bigEndianImages: boolean;
  highBitFirst: boolean;
  root: number;
  /** One with alpha where the screen has it, else the screen's own. */
  visual: Visual;
}

const TRUE_COLOR = 4;
const LITTLE_ENDIAN = 0x6c;

export function hello(cookie: Buffer | undefined): Buffer {
  const [name, data] = cookie ? [COOKIE_NAME, cookie] : ["", Buffer.alloc(0)];
  const packet = Buffer.alloc(12 + padded(name.length) + padded(data.length));
  packet[0] = LITTLE_ENDIAN;
  packet.writeUInt16LE(11, 2);
  packet.writeUInt16LE(name.length, 6);
  packet.writeUInt16LE(data.length, 8);
  packet.write(name, 12);
  data.copy(packet, 12 + padded(name.length));
  return packet;
}

/** Walks one screen's depths, and returns the best visual and where the next screen starts. */
function readScreen(greeting: Buffer, start: number): { best: { at: number; depth: number } | undefined; end: number } {
  let best: { at: number; depth: number } | undefined;
  let at = start + 40;
  for (let depths = greeting.readUInt8(start + 39); depths > 0; depths--) {
    const depth = greeting.readUInt8(at);
    const end = at + 8 + 24 * greeting.readUInt16LE(at + 2);
    for (at += 8; at < end; at += 24) {
      if (greeting[at + 4] !== TRUE_COLOR || best?.depth === 32) continue;
      const hasAlpha = depth === 32 && greeting.readUInt32LE(at + 8) === 0xff0000;
      if (hasAlpha || greeting.readUInt32LE(at) === greeting.readUInt32LE(start + 32)) best = { at, depth };
    }
  }
  return { best, end: at };
}

export function parseSetup(greeting: Buffer, screen: number, name: string): Setup {
  if (greeting[0] !== 1) {
    const reason = greeting
      .toString("latin1", 8)
      .replace(/[\0\s]+/g, " ")
      .trim();
    throw new OsdError("display", `${name} refused the connection: ${reason} (check XAUTHORITY)`);
  }
  if (screen >= greeting.readUInt8(28)) throw new OsdError("display", `${name} has no screen ${screen}`);
  const formats = 40 + padded(greeting.readUInt16LE(24));
  let start = formats + 8 * greeting.readUInt8(29);
  for (let skipped = 0; skipped < screen; skipped++) start = readScreen(greeting, start).end;
  const { best } = readScreen(greeting, start);
  if (!best) throw new OsdError("display", `${name} has a palette screen; a true-colour one is needed`);
  let format = formats;
  while (greeting.readUInt8(format) !== best.depth) format += 8;
  const word = (offset: number): number => greeting.readUInt32LE(best.at + offset);
  return {
    firstId: greeting.readUInt32LE(12),
    maxRequestBytes: greeting.readUInt16LE(26) * 4,
    bigEndianImages: greeting[30] === 1,
    highBitFirst: greeting[31] === 1,
    root: greeting.readUInt32LE(start),
    visual: {
      id: word(0),
      depth: best.depth,
      bitsPerPixel: greeting.readUInt8(format + 1),
      masks: [word(8), word(12), word(16)],
    },
  };
}
