import { expect } from "bun:test";
import fc from "fast-check";
import { socketsIn } from "../../../lib/desktop/dbus/address.ts";
import { marshall } from "../../../lib/desktop/dbus/codec.ts";
import { MessageSplitter, SIGNAL } from "../../../lib/desktop/dbus/wire.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";
import { anyText } from "../../support/arbitrary.ts";

const text = anyText.map((each) => each.replaceAll("\0", ""));
const bodies = fc.array(fc.tuple(text, fc.integer(), fc.array(text, { maxLength: 3 })), { minLength: 1, maxLength: 4 });
const header = { type: SIGNAL, serial: 1, path: "/a", interface: "a.b", member: "C" };
const stream = (list) =>
  Buffer.concat(
    list.map(([word, number, words]) =>
      marshall({
        ...header,
        signature: "sa{sv}",
        body: [
          word,
          [
            ["number", ["i", number]],
            ["words", ["as", words]],
          ],
        ],
      }),
    ),
  );

/** Built by hand, since the codec writes neither a wrong body nor the other byte order. */
function rawSignal(signature, body, bigEndian) {
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer)[bigEndian ? "swap32" : "subarray"]();
  const field = Buffer.from([8, 1, 0x67, 0, signature.length, ...Buffer.from(signature), 0]);
  const start = Buffer.from([bigEndian ? 0x42 : 0x6c, SIGNAL, 0, 1]);
  return Buffer.concat([
    start,
    word(body.length),
    word(7),
    word(field.length),
    field,
    Buffer.alloc(-field.length & 7),
    body,
  ]);
}
const signatures = fc
  .array(fc.constantFrom(..."ybnqiuxtdhsogvaaa(){}", "a{sv}", "(iiibiiay)", "a".repeat(40)), { maxLength: 6 })
  .map((parts) => parts.join(""));
/** Mostly small numbers, which pass for lengths, and the letters of a variant's signature. */
const likelyBytes = fc.array(
  fc.oneof(fc.constant(0), fc.nat(8), fc.constantFrom(...Buffer.from("vasy(\xff", "latin1"))),
  {
    maxLength: 80,
    size: "max",
  },
);

export const PROPERTIES = {
  "any bus signature over any bytes is read or marked, and the next message is whole": fc.property(
    signatures,
    likelyBytes,
    fc.boolean(),
    (signature, bytes, bigEndian) => {
      const next = rawSignal("u", Buffer.from(bigEndian ? [0, 0, 1, 2] : [2, 1, 0, 0]), bigEndian);
      const read = new MessageSplitter("bus").push(
        Buffer.concat([rawSignal(signature, Buffer.from(bytes), bigEndian), next]),
      );
      expect(read.map(({ serial }) => serial)).toEqual([7, 7]);
      expect(read[1].body).toEqual([258]);
    },
  ),

  "bus messages arrive whole however the stream is cut": fc.property(bodies, fc.nat(40), (list, size) => {
    const [bytes, splitter, read] = [stream(list), new MessageSplitter("bus"), []];
    for (let at = 0; at < bytes.length; at += size + 1) read.push(...splitter.push(bytes.subarray(at, at + size + 1)));
    expect(read.map(({ body }) => body)).toEqual(list.map(([word, number, words]) => [word, { number, words }]));
  }),

  "a damaged bus message is read, marked or refused": fc.property(
    bodies,
    fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from("a(){}v\0"))))),
    (list, damage) => {
      const bytes = stream(list);
      for (const [at, byte] of damage) bytes[at % bytes.length] = byte;
      const read = attempt(() => new MessageSplitter("bus").push(bytes));
      if (read instanceof OsdError) expect(read.message).toBe("bus sent a malformed message");
      else for (const { body, fault } of read) expect(fault === undefined || body.length === 0).toBe(true);
    },
  ),

  "a socket's name survives the escapes of a bus address": fc.property(text.filter(Boolean), (name) => {
    const escaped = Buffer.from(name).toString("hex").replace(/../g, "%$&");
    const list = `tcp:host=x;unix:guid=1,path=${escaped};unix:abstract=${escaped},guid=2;`;
    expect(socketsIn(list)).toEqual([name, `\0${name}`]);
  }),
};
