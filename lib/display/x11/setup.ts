// The server's greeting, of which we need one screen and two visuals.

import { padded } from "../../system/bytes.ts";
import { OsdError } from "../../system/error.ts";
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
  /** The root of screen 0. */
  firstRoot: number;
  /** The screen's own visual, and one with alpha. Either stands in for the other. */
  plain: Visual;
  translucent: Visual;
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

/** Where a visual is described in the greeting. */
interface Found {
  at: number;
  depth: number;
}

/** Walks one screen's depths, and returns its true-colour visuals of use and where the next screen starts. */
function readScreen(greeting: Buffer, start: number): { own?: Found; alpha?: Found; end: number } {
  const ownId = greeting.readUInt32LE(start + 32);
  let own: Found | undefined;
  let alpha: Found | undefined;
  let at = start + 40;
  for (let depths = greeting.readUInt8(start + 39); depths > 0; depths--) {
    const depth = greeting.readUInt8(at);
    const end = at + 8 + 24 * greeting.readUInt16LE(at + 2);
    // There are hundreds, and the first one that fits will do.
    for (at += 8; at < end && !(depth === 32 ? alpha : own); at += 24) {
      if (greeting[at + 4] !== TRUE_COLOR) continue;
      if (depth === 32 && greeting.readUInt32LE(at + 8) === 0xff0000) alpha = { at, depth };
      if (greeting.readUInt32LE(at) === ownId) own = { at, depth };
    }
    at = end;
  }
  return { own, alpha, end: at };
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
  const first = formats + 8 * greeting.readUInt8(29);
  let start = first;
  for (let skipped = 0; skipped < screen; skipped++) start = readScreen(greeting, start).end;
  const { own, alpha } = readScreen(greeting, start);
  const visual = (found: Found | undefined): Visual => {
    if (!found) throw new OsdError("display", `${name} has a palette screen; a true-colour one is needed`);
    let format = formats;
    while (greeting.readUInt8(format) !== found.depth) format += 8;
    const word = (offset: number): number => greeting.readUInt32LE(found.at + offset);
    const bitsPerPixel = greeting.readUInt8(format + 1);
    return { id: word(0), depth: found.depth, bitsPerPixel, masks: [word(8), word(12), word(16)] };
  };
  return {
    firstId: greeting.readUInt32LE(12),
    maxRequestBytes: greeting.readUInt16LE(26) * 4,
    bigEndianImages: greeting[30] === 1,
    highBitFirst: greeting[31] === 1,
    root: greeting.readUInt32LE(start),
    firstRoot: greeting.readUInt32LE(first),
    plain: visual(own ?? alpha),
    translucent: visual(alpha ?? own),
  };
}
