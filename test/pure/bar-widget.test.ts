// The bar's layout and fill.
import { describe, expect, test } from "bun:test";
import { fromPlain } from "../../lib/formats/plain.ts";
import { box } from "../../lib/render/box.ts";
import { iconMask } from "../../lib/render/icons.ts";
import { StyleBook } from "../../lib/settings/style-book.ts";
import { barScene } from "../../lib/widgets/bar.ts";
import { levelIn } from "../../lib/widgets/context.ts";
import { blockContext, painted } from "../support/scene.ts";

const [GREEN, RED, WHITE] = [0x00ff00, 0xff0000, 0xffffff];
const BARE = {
  anchor: "top left",
  orientation: "horizontal",
  length: { relative: 0, offset: 100 },
  thickness: 10,
  ...{ outline: 0, border: 0, padding: 0 },
  color: { normal: { fg: "#00ff00", bg: "#0000ff", text: "white" }, overflow: { fg: "#ff0000", bg: "#0000ff" } },
};

function draw(keys, value, state = {}, context = blockContext()) {
  const problems = [];
  const style = new StyleBook([["default", fromPlain(keys, { file: "test", line: 1 })]], {}, problems).fallback();
  expect(problems).toEqual([]);
  const scene = barScene({ value, fill: value ?? 0, max: 100, alternate: false, ...state }, style, context);
  return Object.assign(painted(scene, context), scene);
}

describe("the fill", () => {
  test.each([
    [{}, box(0, 0, 25, 10)],
    [{ reverse: true }, box(75, 0, 25, 10)],
    [{ orientation: "vertical" }, box(0, 75, 10, 25)],
    [{ orientation: "vertical", reverse: true }, box(0, 0, 10, 25)],
    [{ outline: 1, border: 2, padding: 4 }, box(7, 7, 25, 10)],
  ])("with %j", (keys, expected) => expect(draw({ ...BARE, ...keys }, 25.9).bounds(GREEN)).toEqual(expected));

  test.each([
    ["hidden", 0, 1000],
    ["wrap", 0, 250],
    ["proportional", 800, 200],
  ])("past the maximum, %s", (overflow, green, red) => {
    const picture = draw({ ...BARE, overflow }, 125);
    expect([picture.count(GREEN), picture.count(RED)]).toEqual([green, red]);
  });

  test("blocks are equal, and the one that the value ends in is lit in part", () => {
    const lit = (value) => draw({ ...BARE, blocks: 10 }, value).count(GREEN);
    expect([0, 5, 10, 50, 100].map(lit)).toEqual([0, 40, 80, 400, 800]);
  });

  test("the least value above 0 has a tall tick", () => {
    const tall = (value) => draw({ ...BARE, ticks: 10 }, value).crop(box(0, 0, 100, 1));
    expect([0, 1, 50, 100].map((value) => tall(value).count(GREEN))).toEqual([0, 6, 30, 60]);
  });
});

describe("the place", () => {
  test.each([
    [{ anchor: "bottom right", margin: [1, 2, 3, 4] }, [298, 187]],
    [{ anchor: "top", margin: [5, 0, 0, 90] }, [150, 5]],
    [{ anchor: "center" }, [150, 95]],
    [{ anchor: undefined, x: { relative: 1, offset: -8 }, y: { relative: 0, offset: 6 } }, [292, 6]],
  ])("with %j", (keys, [x, y]) => expect(draw({ ...BARE, ...keys }, 50).box).toEqual(box(x, y, 100, 10)));

  test("a scale multiplies every length", () => {
    const { box: area } = draw({ ...BARE, margin: 5, padding: 3 }, 50, {}, blockContext({ scale: 2 }));
    expect(area).toEqual(box(10, 10, 212, 32));
  });

  test("the track gives way to what stands beside it", () => {
    const { box: area } = draw({ ...BARE, length: { relative: 5 }, icon: "mic", number: true }, 50);
    expect([area.x, area.width]).toEqual([0, 400]);
  });

  test("a label stands above the track, and is no longer than it", () => {
    const picture = draw({ ...BARE, gap: 8 }, 100, { label: "a label of many letters" });
    expect([picture.bounds(WHITE), picture.bounds(GREEN)]).toEqual([box(0, 0, 100, 20), box(0, 24, 100, 10)]);
  });

  test("a style's label holds the numbers", () => {
    const context = blockContext();
    draw({ ...BARE, label: "{value}/{max} {percent}%" }, 3, { max: 12 }, context);
    expect(context.work.texts).toEqual(["3/12 25%"]);
  });

  test("with no compositor a round panel is solid", () => {
    const alpha = (composited) => draw({ inherit: "card" }, 5, {}, blockContext({ composited })).shapes[0].color >>> 24;
    expect([alpha(false), alpha(true) < 255]).toEqual([255, true]);
  });
});

describe("the square style", () => {
  const square = (value, state) => draw({ inherit: "square" }, value, state, blockContext({ height: 500 }));

  test("is one square for a level, a level with words, and words alone", () => {
    const areas = [
      square(0),
      square(130),
      square(40, { label: "Headset" }),
      square(undefined, { label: "On", icon: "mic" }),
    ];
    expect(areas.map((each) => each.box)).toEqual(areas.map(() => box(100, 180, 200, 200)));
  });

  test("has its icon in the middle, above the blocks", () => {
    const { shapes } = square(50);
    const { x, y, mask } = shapes.find((shape) => shape.kind === "mask");
    expect(x + mask.width / 2).toBe(200);
    expect(y + mask.height).toBeLessThan(shapes.at(-1).box.y);
  });
});

describe("the battery", () => {
  test.each([0.12, 0.5, 0.9])("at %d has that share of a full charge", (level) => {
    const ink = (at) =>
      iconMask("battery", { level: at, alternate: false }, 96).alpha.reduce((sum, each) => sum + each, 0);
    expect((ink(level) - ink(0)) / (ink(1) - ink(0))).toBeCloseTo(level, 1);
  });

  test.each([
    ["Battery at 12 %", false, 0.12],
    ["7,5% left of 100%", false, 0.07],
    ['<span size="200%">Low:</span> <b>12</b> %', true, 0.12],
    ["Battery", false, 1],
  ])("beside %j", (words, markup, level) => expect(levelIn(words, markup)).toBe(level));
});
