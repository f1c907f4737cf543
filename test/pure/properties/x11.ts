import { CString, dlopen } from "bun:ffi";
import { expect } from "bun:test";
import fc from "fast-check";
import { changedRows, outlineOf, split, staysInside, stripOf } from "../../../lib/display/x11/outline.ts";
import { findResource } from "../../../lib/display/x11/resources.ts";
import { contains } from "../../../lib/render/box.ts";
import { lazy } from "../../../lib/system/lazy.ts";
import { anyText } from "../../support/arbitrary.ts";

const xlib = lazy(() => {
  const { symbols } = dlopen("libX11.so.6", {
    XrmInitialize: {},
    XrmGetStringDatabase: { args: ["buffer"], returns: "ptr" },
    XrmGetResource: { args: ["ptr", "buffer", "buffer", "buffer", "buffer"], returns: "int" },
    XrmDestroyDatabase: { args: ["ptr"] },
  });
  symbols.XrmInitialize();
  return symbols;
});

function findByXlib(text, name) {
  const terminated = (string) => Buffer.from(`${string}\0`);
  const database = xlib().XrmGetStringDatabase(terminated(text));
  const [type, value] = [new BigUint64Array(1), new BigUint64Array(2)];
  const classes = name.replace(/(?<=^|\.)\w/g, (letter) => letter.toUpperCase());
  const found = xlib().XrmGetResource(database, terminated(name), terminated(classes), type, value);
  const result = found ? String(new CString(Number(value[1]))) : undefined;
  xlib().XrmDestroyDatabase(database);
  return result;
}

const step = (...words) =>
  fc.tuple(fc.constantFrom(".", "*", "*."), fc.constantFrom(...words)).map((parts) => parts.join(""));
const entry = fc
  .tuple(
    fc.constantFrom("", "", "", " ", "! "),
    fc.array(step("osd", "Osd", "?", "bar", "Bar", "URxvt"), { maxLength: 2 }),
    step("color4", "Color4", "color40"),
    fc.constantFrom(":", ":\t", " : ", ": \\\n"),
    fc.constantFrom("", " ", "\\n", "\\\\", "\\101", "\\\nmore", ": x"),
  )
  .map(
    ([lead, steps, last, colon, tail]) =>
      (number) =>
        `${lead}${[...steps, last].join("").replace(/^\./, "")}${colon}value${number}${tail}\n`,
  );

const [WIDTH, HEIGHT] = [6, 8];
const bitmap = fc
  .array(fc.constantFrom(0, 0, 5, 12, 63, 45), { minLength: HEIGHT, maxLength: HEIGHT })
  .map((rows) =>
    Uint32Array.from({ length: WIDTH * HEIGHT }, (_, at) => (rows[Math.floor(at / WIDTH)] >> (at % WIDTH)) << 31),
  )
  .map((pixels) => ({ width: WIDTH, height: HEIGHT, pixels }));

function painted(rectangles) {
  const pixels = new Uint32Array(WIDTH * HEIGHT);
  for (let at = 0; at < rectangles.length; at += 4) {
    const [x, y, width, height] = rectangles.slice(at, at + 4);
    for (let row = y; row < y + height; row++) pixels.fill(1 << 31, row * WIDTH + x, row * WIDTH + x + width);
  }
  return pixels;
}

export const PROPERTIES = {
  "an X resource is the one that Xlib finds": fc.property(
    fc.array(entry, { maxLength: 8 }),
    fc.constantFrom("color4", "osd.color4", "osd.bar.color4", "URxvt.color4"),
    (entries, name) => {
      const text = entries.map((line, number) => line(number)).join("");
      expect([text, findResource(text, name)]).toEqual([text, findByXlib(text, name)]);
    },
  ),
  "no text before an X resource hides it": fc.property(anyText, (text) => {
    expect(findResource(`${text}\n\nosd.color4: red\n`, "osd.color4")).toBe("red");
  }),
  "an outline is kept only if the new picture has the same one": fc.property(
    bitmap,
    bitmap,
    fc.record({ x: fc.nat(3), y: fc.nat(5), width: fc.nat(3), height: fc.nat(3) }),
    (before, other, area) => {
      const inArea = (at) => contains(area, at % WIDTH, Math.floor(at / WIDTH));
      const after = { ...before, pixels: before.pixels.map((pixel, at) => (inArea(at) ? other.pixels[at] : pixel)) };
      const old = outlineOf(before, 128);
      if (staysInside(after, 128, area, old)) expect(outlineOf(after, 128)).toEqual(old);
    },
  ),
  "an outline's changed rows, in strips, turn one picture into the next": fc.property(
    bitmap,
    bitmap,
    fc.integer({ min: 1, max: 5 }),
    (before, after, size) => {
      const [old, outline] = [before, after].map((each) => outlineOf(each, 128));
      const [top, bottom] = changedRows(old, outline) ?? [0, 0];
      const pixels = painted(old);
      for (const strip of split(stripOf(outline, top, bottom), size)) {
        pixels.set(painted(strip.rectangles).subarray(strip.top * WIDTH, strip.bottom * WIDTH), strip.top * WIDTH);
      }
      expect(pixels).toEqual(after.pixels);
    },
  ),
};
