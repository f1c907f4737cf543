// The scales that laptops use, where few of the compositor's units are a whole number of pixels.
import { expect, test } from "bun:test";
import { Picture } from "../support/picture.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";

const SIZE = "2256x1504";
const CORNER = '[corner]\ninherit = "card"\nanchor = "bottom right"\nmargin = 10\n';

test.each([
  [1.175, ["media -- Playing WW", "media -- Playing Wi", "64 corner"]],
  [1.566667, ["64", "31", "64 corner"]],
  [1.33, ["corner -- WW", "corner -- Wi"]],
])(
  "at scale %p every picture is the PNG file's, with nothing left of the last, and its margin from a panel is exact",
  async (scale, lines) => {
    const screen = await sway({ size: SIZE, scale, raw: true });
    const me = user(screen.env);
    me.file(".config/osd/config.toml", CORNER);
    const bar = me.start(["bar", "-qt0", "--no-animation"]);
    for (const line of lines) {
      const args = ["--png", "expected.png", "--screen", SIZE, "--scale", String(scale)];
      await me.run(["bar", ...args], { input: `${line}\n` });
      bar.write(`${line}\n`);
      const { x, y, width, height } = (await screen.matches(await Picture.load(`${me.home}/expected.png`), 2)).bounds();
      const gap = Math.round(10 * scale);
      if (line.includes("corner")) expect([2256 - x - width, 1504 - y - height]).toEqual([gap, gap]);
    }
    await bar.stop();
    const panel = await screen.addBar("bottom", 0x101010);
    me.start(["bar", "-qt0", "--no-animation"], { input: "64 corner\n" });
    const above = (picture) => picture.crop({ x: 0, y: 0, width: 2256, height: panel.y }).bounds();
    const { y, height } = above(await screen.until(above));
    expect(panel.y - y - height).toBe(Math.round(10 * scale));
  },
);
