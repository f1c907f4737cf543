import { expect } from "bun:test";
import fc from "fast-check";
import { readRequest } from "../../../lib/daemon/requests.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";
import { MessageReader } from "../../../lib/system/messages.ts";

const LIMIT = 4000;
const cuts = fc.array(fc.nat(), { maxLength: 8 });
const message = fc.dictionary(fc.string({ unit: "binary", maxLength: 5 }), fc.jsonValue({ maxDepth: 2 }), {
  maxKeys: 3,
});

function readInPieces(bytes, at, limit = LIMIT) {
  const reader = new MessageReader(limit);
  const ends = [...at.map((each) => each % (bytes.length + 1)), bytes.length].sort((a, b) => a - b);
  return ends.flatMap((end, index) => reader.push(Buffer.from(bytes.subarray(ends[index - 1] ?? 0, end))));
}

const target = { fifo: "/a", mode: 0o600, lock: "/b", foreign: false };
const REQUESTS = [
  {
    kind: "press",
    words: ["volume_up"],
    variables: ["A=b"],
    folder: "/",
    began: 1,
    unseen: true,
    resolved: { target },
  },
  { kind: "show", reading: { value: 5, alternate: false, names: ["mic"] }, scale: 2, target },
  { kind: "shown", control: "volume", fingerprint: "" },
  { kind: "join", features: { panel: {} }, replace: false },
].map((request) => ({ ...request, version: "0.3.0", self: ["/osd"] }));

const placesIn = (holder) =>
  Object.entries(holder).flatMap(([key, value]) => [
    [holder, key],
    ...(Object(value) === value ? placesIn(value) : []),
  ]);
const typeOf = (value) => (Array.isArray(value) ? "array" : value === null ? "null" : typeof value);

export const PROPERTIES = {
  "the daemon's socket gives the messages that were sent, however they are cut": fc.property(
    fc.array(message, { maxLength: 4 }),
    cuts,
    (messages, at) => {
      const lines = messages.map((each) => JSON.stringify(each));
      const bytes = Buffer.from(lines.map((line) => `${line}\n`).join(""));
      expect(readInPieces(bytes, at, 2 ** 20)).toEqual(lines.map((line) => JSON.parse(line)));
    },
  ),

  "the daemon's socket reads any bytes the same in pieces, and nothing after a malformed message": fc.property(
    fc.array(fc.oneof(fc.uint8Array(), fc.constantFrom("{}\n", "\n", '{"a":', "[]\n", "x".repeat(LIMIT)))),
    cuts,
    (parts, at) => {
      const bytes = Buffer.concat(parts.map((part) => Buffer.from(part)));
      const read = readInPieces(bytes, at);
      expect(read).toEqual(readInPieces(bytes, []));
      expect(read.slice(0, -1).filter((each) => typeof each === "string")).toEqual([]);
    },
  ),

  "the daemon's socket refuses a request in which any field has another type": fc.property(
    fc.constantFrom(...REQUESTS),
    fc.nat(),
    fc.jsonValue({ maxDepth: 1 }),
    (sound, index, value) => {
      const request = structuredClone(sound);
      expect(readRequest(request)).toEqual(sound);
      const places = placesIn(request);
      const [holder, key] = places[index % places.length];
      const sameType = typeOf(holder[key]) === typeOf(value);
      holder[key] = value;
      const result = attempt(() => readRequest(request));
      if (!sameType) expect(result).toBeInstanceOf(OsdError);
    },
  ),
};
