// The bar as a slider, which the balance icon asks for.
import { expect, test } from "bun:test";
import { fromPlain } from "../../lib/formats/plain.ts";
import { box } from "../../lib/render/box.ts";
import { StyleBook } from "../../lib/settings/style-book.ts";
import { barScene } from "../../lib/widgets/bar.ts";
import { blockContext, painted } from "../support/scene.ts";

const [GREEN, WHITE] = [0x00ff00, 0xffffff];
const BARE = {
  anchor: "top left",
  orientation: "horizontal",
  length: { relative: 0, offset: 110 },
  ...{ thickness: 10, outline: 0, border: 0, padding: 0 },
  color: { normal: { fg: "#00ff00", bg: "#0000ff", track: "#ff0000", text: "white" } },
};

function draw(value, keys = {}) {
  const node = fromPlain({ ...BARE, ...keys }, { file: "test", line: 1 });
  const style = new StyleBook([["default", node]], {}, []).fallback();
  const state = { value, fill: value, max: 100, alternate: false, icon: "balance" };
  return painted(barScene(state, style, blockContext()), blockContext());
}

test.each([
  [20, box(30, 0, 24, 10), box(20, 0, 36, 10)],
  [100, box(56, 0, 44, 10), box(54, 0, 56, 10)],
])("at %d the fill runs from the middle to the knob", (value, fill, marks) => {
  expect([draw(value).bounds(GREEN), draw(value).bounds(WHITE)]).toEqual([fill, marks]);
});

test("in the middle there is only the knob", () => {
  expect([draw(50).count(GREEN), draw(50).bounds(WHITE)]).toEqual([0, box(50, 0, 10, 10)]);
});

test("of a row of ticks, one is tall", () => {
  expect(draw(50, { ticks: 11 }).bounds(GREEN)).toEqual(box(52, 0, 6, 10));
});
