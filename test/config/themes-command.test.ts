import { expect, test } from "bun:test";
import { builtInThemes } from "../../lib/settings/builtin.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

async function preview(me, ...words) {
  expectSuccess(await me.run(["themes", ...words, "--png", "a.png", "--screen", "820x320"]));
  return Picture.load(`${me.home}/a.png`);
}

test("it lists built-in themes and the user's, and marks the one in use", async () => {
  const me = user();
  me.file(".config/osd/themes/mine.yaml", "accent: red");
  me.file(".config/osd/themes/nord.toml", 'inherit = "nord"');
  me.file(".cache/wal/colors.json", "{}");
  me.file(".config/osd/config.toml", 'theme = "Mine"');
  const names = (await me.run(["themes", "--names"])).stdout.trim().split("\n");
  expect(names.sort()).toEqual(["auto", "mine", "pywal", ...builtInThemes().map(({ name }) => name)].sort());
  expect((await me.run(["themes"])).stdout.match(/^\S+(?= +in use)/gm)).toEqual(["mine"]);
});

test("a printed theme, saved under another name, draws the same preview", async () => {
  const me = user();
  me.file(".config/osd/themes/copy.toml", (await me.run(["themes", "gruvbox"])).stdout);
  const [original, usual] = [await preview(me, "gruvbox"), await preview(me)];
  expect(original.count(0xb8bb26)).toBeGreaterThan(500);
  expect(usual.count(0xb8bb26)).toBe(0);
  expect((await preview(me, "copy")).differences(original)).toBe(0);
});

test("a wrong name is one line", async () => {
  for (const more of [[], ["--png", "a.png"]])
    expectOneLine(
      await user().run(["themes", "nrod", ...more]),
      'osd themes: unknown theme "nrod"; did you mean "nord"?',
    );
});

test("--show puts the preview on screen and ends by itself", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  me.start(["themes", "nord", "--show", "-t0"]);
  await screen.until((picture) => picture.bands().length === 3 && picture.count(0x2e3440) > 50_000, "three rows");
  expectSuccess(await me.run(["themes", "--show", "-t", "50"]));
});
