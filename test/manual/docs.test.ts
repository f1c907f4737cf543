// Every example in the manual runs, and its tables are complete.
import { expect, test } from "bun:test";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { COMMANDS } from "../../cmd/cli/registry.ts";
import { ICON_NAMES } from "../../lib/render/icons.ts";
import { expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { examples, PAGES } from "../support/manual.ts";
import { Picture } from "../support/picture.ts";
import { asleep, OSD, ROOT, until } from "../support/process.ts";
import { pulseAudio } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

const page = (path) => readFileSync(join(ROOT, path), "utf8");

test.each(examples("sh"))("%s runs", async (_, script) => {
  const me = user((await xvfb()).env);
  symlinkSync(OSD, `${me.home}/bin/osd`);
  device(me, "backlight/panel", 5, 10);
  if (/volume/.test(script)) await pulseAudio(me);
  const shell = me.launch(["sh", "-ec", script], { input: "" });
  await until(() => shell.child.exitCode !== null, "the script's end", 60_000);
  // What it put in the background must have settled, and still be there.
  const background = script.match(/&$/gm)?.length ?? 0;
  await until(() => me.processes(/^osd /).length >= background);
  if (background) for (const { pid } of me.processes(/^osd /)) await asleep(pid);
  expectSuccess({ status: shell.child.exitCode, stderr: shell.stderr });
});

test.each(["toml", "cfg", "config"].flatMap((ending) => examples(ending).map((each) => [...each, ending])))(
  "%s passes the check",
  async (_, text, ending) => {
    const me = user();
    expectSuccess(await me.run(["config", "check", me.file(`example.${ending}`, text)]));
  },
);

test("the key bindings name real presets, and i3 and sway accept their own", async () => {
  const me = user();
  const presets = (await me.run(["brt", "--names"])).stdout.split("\n");
  const bindings = ["i3", "sway", "lua", "hyprlang", "sxhkd"].flatMap(examples).map(([, text]) => text);
  const named = bindings.join("").match(/(?<=brt (\{[a-z_,]*)?)[a-z_]+/g);
  expect(presets).toEqual(expect.arrayContaining(named));
  const screen = await sway();
  for (const [, text] of examples("sway")) for (const line of text.trim().split("\n")) await screen.command(line);
  const check = await me.launch([
    "i3",
    "-C",
    "-c",
    me.file("i3", `# i3 config file (v4)\nfont pango:Sans 8\n${bindings[0]}`),
  ]).done;
  expect([check.status, check.stdout]).toEqual([0, ""]);
});

test.each([
  ["docs/styles.md", ICON_NAMES],
  ["docs/commands.md", Object.keys(COMMANDS)],
])("%s names them all", (path, names) => {
  expect(names.filter((name) => !page(path).includes(`\`${name}\``))).toEqual([]);
});

test("links lead somewhere, and the README leads to every page", () => {
  const targets = (path) => [...page(path).matchAll(/\]\(([^)#:]+)[)#]/g)].map(([, link]) => join(dirname(path), link));
  expect(PAGES.flatMap(targets).filter((target) => !existsSync(join(ROOT, target)))).toEqual([]);
  expect(["README.md", ...targets("README.md")]).toEqual(expect.arrayContaining(PAGES));
});

test("the demonstration draws text and a bar, on screen or into files", async () => {
  const screen = await xvfb();
  const me = user();
  const demo = me.file("docs/demo.sh", page("docs/demo.sh"));
  mkdirSync(`${me.home}/dist`);
  symlinkSync(OSD, `${me.home}/dist/osd`);
  const files = (await me.shell(`sh ${demo}`)).stdout.match(/^\S+\.png$/gm);
  expect(files).toHaveLength(2);
  for (const file of files) expect((await Picture.load(file)).bounds().width).toBeGreaterThan(200);
  const live = me.launch(["sh", demo], { env: screen.env });
  await screen.until((picture) => picture.bounds()?.y < 360, "the text");
  await screen.until((picture) => picture.bounds()?.y > 500, "the bar");
  expectSuccess(await live.done);
});
