import { expect } from "bun:test";
import fc from "fast-check";
import { encodeRequest, readMessages } from "../../../lib/desktop/i3/messages.ts";
import { parseAs } from "../../../lib/formats/load.ts";
import { stringifyLibconfig } from "../../../lib/index.ts";
import { formatted } from "../../../lib/panel/format.ts";
import { ProgramOutput } from "../../../lib/panel/output.ts";
import { readPanel } from "../../../lib/panel/settings.ts";
import { OsdError } from "../../../lib/system/error.ts";
import { encodeAttribute, findAttribute, messageBodies } from "../../../lib/system/netlink.ts";
import { shareWidth, total } from "../../../lib/widgets/status-layout.ts";
import { scalars } from "../../support/arbitrary.ts";

const cuts = fc.array(fc.nat(), { maxLength: 6 });

function inPieces(bytes, places) {
  const ends = [0, ...places.map((place) => place % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return ends.slice(1).map((end, index) => bytes.subarray(ends[index], end));
}

function cellsFrom(bytes, places) {
  let cells = [];
  const output = new ProgramOutput({
    style: { markup: false, classes: {} },
    warn: () => undefined,
    onCells: (newest) => (cells = newest),
  });
  for (const piece of inPieces(bytes, places)) output.push(piece);
  output.end();
  return cells;
}

const tricky = fc.string({ unit: fc.constantFrom(...'ab[]{}",\\é漢🎧'), minLength: 1, maxLength: 8 });
const claim = fc.tuple(fc.nat(40), fc.nat(60), fc.nat(900)).map(([bare, more, most]) => ({
  bare,
  least: bare + more,
  most: bare + more + most,
}));
const group = fc.array(claim, { maxLength: 4 });
const KEYS =
  `left center right defaults settings component_options monitors name fallback_names fonts size border height
  sensor path mount classes warning background command interval text format on_click focused icon position`.split(
    /\s+/,
  );

export const PROPERTIES = {
  "the newest status line shows, however it is laid out and cut": fc.property(
    fc.array(fc.array(tricky, { maxLength: 3 }), { minLength: 1, maxLength: 3 }),
    fc.constantFrom(",\n", "\n,", ",", "\r\n, "),
    fc.constantFrom(0, 2),
    cuts,
    (lines, comma, indent, places) => {
      const blocks = lines.map((line) => line.map((text) => ({ full_text: text, more: [[text]] })));
      const json = (value) => JSON.stringify(value, null, indent);
      const bytes = Buffer.from(`${json({ version: 1 })}\n[${blocks.map(json).join(comma)}`);
      expect(cellsFrom(bytes, places).map(({ text }) => text)).toEqual(lines.at(-1));
    },
  ),

  "a status line reads the same with trailing commas, comments and single quotes": fc.property(
    fc.array(fc.string({ unit: fc.constantFrom(..."aT[]{}\"',\\/*é"), minLength: 1, maxLength: 8 }), { minLength: 1 }),
    fc.constantFrom('"', "'"),
    cuts,
    (texts, mark, places) => {
      const quoted = (text) => mark + text.replace(new RegExp(`[${mark}\\\\]`, "g"), "\\$&") + mark;
      const blocks = texts.map((text) => `{${quoted("full_text")}: /* a */ ${quoted(text)},},`);
      const bytes = Buffer.from(`{"version":1}\n[[${blocks.join(" // b\n")}]`);
      expect(cellsFrom(bytes, places).map(({ text }) => text)).toEqual(texts);
    },
  ),

  "a field's value is never read as markup or as another field": fc.property(
    fc.string({ unit: fc.constantFrom(..."<>&b/{}$'\";a"), maxLength: 12 }),
    (name) => {
      const { text, markup } = formatted("<b>{name}</b>", { name, a: "x" }, true);
      const decoded = text.slice(3, -4).replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code));
      expect([markup, decoded, /[<>]/.test(text.slice(3, -4))]).toEqual([true, name, false]);
    },
  ),

  "netlink attributes are found among others, and junk is never an error": fc.property(
    fc.array(fc.uint8Array({ maxLength: 40 }), { maxLength: 6 }),
    fc.uint8Array({ maxLength: 80 }),
    (values, junk) => {
      const bytes = Buffer.concat([...values.map((value, type) => encodeAttribute(type, value)), junk]);
      expect(values.map((_, type) => [...findAttribute(bytes, type)])).toEqual(values.map((value) => [...value]));
      expect(findAttribute(Buffer.from(junk), 9)?.length ?? 0).toBeLessThanOrEqual(junk.length);
      expect(Buffer.concat(messageBodies(Buffer.from(junk))).length).toBeLessThanOrEqual(junk.length);
    },
  ),

  "any output at all gives cells of one line": fc.property(
    fc.constantFrom("", '{"version":1}\n['),
    fc.oneof(
      fc.uint8Array({ maxLength: 200 }),
      fc
        .array(
          fc.dictionary(fc.constantFrom("full_text", "short_text", "min_width", "color", "markup"), fc.jsonValue()),
        )
        .map(JSON.stringify),
    ),
    cuts,
    (header, rest, places) => {
      for (const { text } of cellsFrom(Buffer.concat([Buffer.from(header), Buffer.from(rest)]), places))
        expect(text).not.toMatch(/[\n\0]/);
    },
  ),

  "i3's messages survive any cut, and junk after them is refused or waited on": fc.property(
    fc.array(fc.tuple(fc.nat(), fc.string())),
    fc.uint8Array({ maxLength: 30 }),
    cuts,
    (messages, junk, places) => {
      const read = [];
      let held = Buffer.alloc(0);
      for (const piece of inPieces(Buffer.concat(messages.map((each) => encodeRequest(...each))), places)) {
        held = Buffer.concat([held, piece]);
        held = held.subarray(readMessages(held, (type, body) => read.push([type, body.toString()])));
      }
      expect([read, held.length]).toEqual([messages, 0]);
      const readJunk = () => readMessages(Buffer.from(junk), () => undefined);
      if (junk.length < 14) expect(readJunk()).toBe(0);
      else expect(readJunk).toThrow(OsdError);
    },
  ),

  "a panel's file of any shape is read or reported": fc.property(
    fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        ...scalars,
        fc.constantFrom("clock", "command", "workspaces", "volume", "cpu", "disk", "network", "{a}", "#ff0000"),
        fc.array(tie("value"), { maxLength: 2 }),
        tie("group"),
      ),
      group: fc.dictionary(fc.constantFrom(...KEYS), tie("value"), { maxKeys: 4 }),
    })).group,
    (plain) => {
      const problems = [];
      const { monitors, components } = readPanel(parseAs("libconfig", stringifyLibconfig(plain), "f").root, problems);
      for (const { message } of problems) expect(message).toMatch(/^f:\d+: [^\n]+$/);
      for (const names of monitors) expect(names).toBeArray();
      for (const { name, options } of components) if (name === "command") expect(options.command[0]).toBeTruthy();
    },
  ),

  "a panel's three groups never overlap while their icons fit": fc.property(
    fc.record({ left: group, center: group, right: group }),
    fc.nat(2000),
    (claims, spare) => {
      const all = Object.values(claims).flat();
      const width = total(all.map(({ bare }) => bare)) + spare;
      const { left, center, right } = shareWidth(claims, width);
      const edges = [left, ...(claims.center.length ? [center] : []), right].flatMap(({ x, widths }) => [
        x,
        x + total(widths),
      ]);
      expect([0, ...edges, width]).toEqual([0, ...edges, width].sort((a, b) => a - b));
    },
  ),
};
