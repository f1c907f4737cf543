// Where rows of text and their panels stand, and what they cost.
import { describe, expect, test } from "bun:test";
import { box, cssSides } from "../../lib/render/box.ts";
import { parseAlignment, parseGeometry } from "../../lib/render/geometry.ts";
import { drawnPart } from "../../lib/render/text.ts";
import { textScene } from "../../lib/widgets/text.ts";
import { LARGE_TEXT } from "../../lib/widgets/text-style.ts";
import { blockContext, painted } from "../support/scene.ts";

const [WHITE, BLACK, BLUE] = [0xffffff, 0, 0x0000ff];
const sceneOf = (rows, style, context) => textScene(rows, { ...LARGE_TEXT, outline: 0, ...style }, context);
const draw = (rows, style, context = blockContext()) => painted(sceneOf(rows, style, context), context);

describe("rows", () => {
  test.each([
    [{}, [10, 0]],
    [{ offset: 7, indent: 5 }, [15, 7]],
    [{ position: "bottom", align: "right", offset: 7, indent: 5 }, [355, 93]],
    [{ position: "middle", align: "center", lines: 1, offset: 7 }, [185, 83]],
  ])("with %j", (style, [x, y]) => expect(draw(["abc"], style).bounds()).toEqual(box(x, y, 30, 20)));

  test("an outline and a shadow make each row higher", () => {
    const picture = draw(["", "abc"], { outline: 2, shadow: 5 });
    expect([picture.bounds(WHITE), picture.bounds(BLACK)]).toEqual([box(10, 31, 30, 20), box(8, 29, 37, 27)]);
  });

  test("a wrapped row pushes earlier ones out", () => {
    const picture = draw(["first", "x".repeat(40)], { longLines: "wrap", lines: 2 });
    expect([picture.count(WHITE), picture.bounds()]).toEqual([40 * 200, box(10, 0, 380, 40)]);
  });

  test("a percentage has tall ticks up to its value, and a slider only there", () => {
    const tall = (kind) => draw([{ kind, value: 50 }], { barLength: 11 }).crop(box(0, 0, 400, 1));
    expect([tall("percentage").bounds(), tall("slider").bounds()]).toEqual([box(10, 0, 37, 1), box(50, 0, 5, 1)]);
  });
});

describe("a panel", () => {
  const PANEL = { background: 0xff0000ff, padding: cssSides([3, 7]) };

  test.each([
    ["+5+6", box(5, 6, 44, 26)],
    ["100x50-5-6", box(295, 144, 100, 50)],
    ["50%x25%*middle/center", box(100, 75, 200, 50)],
    ["8cx2l+0+0", box(0, 0, 94, 46)],
  ])("of geometry %s", (text, expected) => {
    expect(draw(["abc"], { ...PANEL, geometry: parseGeometry(text) }).bounds(BLUE)).toEqual(expected);
  });

  test.each([
    ["left/top", [7, 3]],
    ["center/middle", [35, 15]],
    ["right/bottom", [63, 27]],
  ])("holds its text at %s", (where, [x, y]) => {
    const style = { ...PANEL, geometry: parseGeometry("100x50+0+0"), textAlign: parseAlignment(where) };
    expect(draw(["abc"], style).bounds(WHITE)).toEqual(box(x, y, 30, 20));
  });

  test("cuts a long line at its padding, and keeps the last rows that fit", () => {
    const context = blockContext();
    const picture = draw(["a", "b", "c".repeat(99)], { ...PANEL, geometry: parseGeometry("100x50+0+0") }, context);
    expect(picture.bounds(WHITE)).toEqual(box(7, 3, 86, 40));
    expect(context.work.texts).not.toContain("a");
  });

  test("puts an image before the text", () => {
    const image = () => ({ width: 40, height: 40, pixels: new Uint32Array(1600).fill(0xff000000) });
    const picture = draw(["abc"], { ...PANEL, image: "a.png" }, blockContext({ image }));
    expect([picture.bounds(BLACK), picture.bounds(WHITE)]).toEqual([box(7, 3, 40, 40), box(57, 13, 30, 20)]);
  });
});

describe("only what can be seen costs anything", () => {
  const log = Array.from({ length: 1000 }, (_, index) => `${index} ${"x".repeat(3000)}`);

  test.each([
    ["top", 0],
    ["bottom", 999],
  ])("of 1,000 long rows at the %s", (position, seen) => {
    const context = blockContext();
    expect(draw(log, { lines: 1000, position }, context).bounds()).toEqual(box(10, 0, 390, 200));
    const set = new Set(context.work.texts);
    expect([set.has(log[seen]), set.size < 14, context.work.pixels]).toEqual([true, true, 390 * 200]);
  });

  test("a line that is drawn again is not painted again", () => {
    const context = blockContext();
    const scene = sceneOf(["abc"], { outline: 2 }, context);
    expect(painted(scene, context).differences(painted(scene, context))).toBe(0);
    expect(context.work.pixels).toBe(30 * 20);
  });

  test("a screen of 5K is filled, and a larger one gets no more", () => {
    const filled = (width, height) => sceneOf(log, { lines: 1000 }, blockContext({ width, height })).box;
    expect(filled(5120, 2880)).toEqual(box(10, 0, 5110, 2880));
    const { width, height } = filled(7680, 4320);
    expect(Math.round((width * height) / 1e6)).toBe(15);
  });

  test("a text ends at a pile of accents", () => {
    expect(drawnPart(`Vie\u0323\u0302t a${"\u0301".repeat(500)} b`)).toBe(`Vie\u0323\u0302t a${"\u0301".repeat(30)}`);
  });
});
