// The actions of `osd config` as commands, and on the panel's file.
import { expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { editor } from "../support/editor.ts";
import { expectOneLine } from "../support/expect.ts";
import { CORPUS, OSD } from "../support/process.ts";

test.each(["check", "get", "set", "unset", "convert", "path"])("%s has help of its own", async (action) => {
  const { printed, run } = editor();
  const help = await printed(action, "--help");
  expect(new Set(help.match(/osd config \w+/g))).toEqual(new Set([`osd config ${action}`]));
  expect((await run(["help", "config", action])).stdout).toBe(help);
});

const AS_JSON = '{\n  "step": 1\n}\n';

test.each([
  ["--to json convert a.toml", AS_JSON],
  ["--to=json convert a.toml", AS_JSON],
  ["--t JSON convert a.toml", AS_JSON],
  ["convert --to json a.toml", AS_JSON],
  ["--to toml convert a.toml --to json", AS_JSON],
  ["--to json -- convert -a.toml", AS_JSON],
  ["--to json get a.toml step", "1\n"],
  ["get a.toml --to=toml step", "1\n"],
  ["-- get -a.toml step", "1\n"],
  ["get -- -a.toml step", "1\n"],
  ["--to toml check a.toml", ""],
  ["get check step", "1\n"],
  ["set a.toml bar.x.offset -20", "", "-20"],
  ["--to json set a.toml bar.label -- --help", "", '"--help"'],
  ["-- set a.toml bar.label -v", "", '"-v"'],
  ["set a.toml bar.label --to toml get", "", '"get"'],
  ["--vers check", /^osd \d/],
  ["check a.toml --version", /^osd \d/],
  ["-h get", /osd config get \[FILE\] PATH/],
])("the first release's `osd config %s` still works", async (...[line, output, stored]) => {
  const { file, printed } = editor();
  const [path] = ["a.toml", "-a.toml", "check"].map((name) => file(name, "step = 1\n"));
  expect(await printed(...line.split(" "))).toEqual(output.source ? expect.stringMatching(output) : output);
  expect(readFileSync(path, "utf8")).toEndWith(` = ${stored ?? 1}\n`);
});

test("a pipe is read once", async () => {
  const result = await editor().shell(`echo 'step = true' | ${OSD} config check /dev/stdin`);
  expectOneLine(result, /stdin:1: step must be/);
});

const PANELS = {
  yml: "height: 20\nleft:\n  - name: clock\n    padding: wide\n",
  json: '{ "height": 20,\n  "left": [\n    { "name": "clock",\n      "padding": "wide" } ] }\n',
  toml: 'height = 20\n[[left]]\nname = "clock"\npadding = "wide"\n',
  cfg: 'height = 20;\nleft = (\n  { name = "clock";\n    padding = "wide"; } );\n',
};

test.each(Object.entries(PANELS))("a panel's .%s file is checked, read, mended and converted", async (ending, text) => {
  const { file, config, printed, json } = editor();
  const path = file(`bar.${ending}`, text);
  expectOneLine(await config("check", path), new RegExp(`bar.${ending}:4: padding must be a number`));
  expect(await printed("get", path, "left.0.name")).toBe("clock\n");
  expectOneLine(await config("set", path, "position", "left"), /one of top, bottom/);
  await printed("set", path, "left.0.padding", "4");
  expect(readFileSync(path, "utf8")).toBe(text.replace(/"?wide"?/, "4"));
  const other = file("other.toml", await printed("convert", path, "--to", "toml"));
  await printed("check", other);
  expect(JSON.parse(await json(other))).toEqual({ height: 20, left: [{ name: "clock", padding: 4 }] });
});

test("a file's place, or else its keys, say whether it is a panel's", async () => {
  const { file, config, printed } = editor();
  await printed("check", file("panel.toml", "[left]\nthickness = 3\n[wide]\nradius = 2\n"));
  await printed("check", file("sides.toml", "[left]\nthickness = 3\n[right]\nradius = 2\n"));
  expect((await config("check", file(".config/osd/config.toml", "height = 3"))).stderr).toMatch(/unknown key "height"/);
  expect((await config("check", file(".config/osd/panel.toml", "step = 3"))).stderr).toMatch(/unknown key "step"/);
  expectOneLine(await config("check", file("bar.yml", "\nhieght: 3")), /bar.yml:2: .*did you mean "height"/);
  expectOneLine(await config("check", file("bar.yml", "background: #000000")), /bar.yml:1: .*comment/);
  expect(await printed("path")).toMatch(/^panel +\S+panel.toml +in use$/m);
});

test.skipIf(!CORPUS)("bar-config's own files pass the check", async () => {
  const { config } = editor();
  const names = readdirSync(`${CORPUS}/panel`).filter((name) => !name.endsWith(".png"));
  expect(names).not.toBeEmpty();
  for (const name of names) expect((await config("check", `${CORPUS}/panel/${name}`)).status).toBe(0);
});

test.each([
  ["a.toml", "step\u00a0= 1"],
  ["a.toml", "step =\u00a01"],
  ["a.toml", "\u00a0\u00a0step = 1"],
  ["a.toml", "step = 1\u00a0# note"],
  ["a.yml", "left:\n\u00a0\u00a0- text: a"],
  ["a.yml", "height: 20\nposition:\u00a0top"],
  ["a.json", '{"height":\u00a0"x"}'],
  ["a.toml", '[a]\nanchor = "top\u00a0rihgt"'],
])("a no-break space in %s is named: %j", async (name, text) => {
  const { file, config } = editor();
  expectOneLine(await config("check", file(name, text)), /:\d: .*no-break space \(U\+00A0\)/);
});

test.each([
  ["a.toml", "monitor = “all”", /curly quote/],
  ["a.cfg", "monitor = “all”;", /curly quote/],
  ["a.toml", "```toml", /Markdown/],
  ["a.toml", Buffer.from('monitor = "\x95\\"', "latin1"), /not UTF-8, and was read as Windows-1252/],
  ["a.toml", "step = −1", /typographic dash/],
  ["a.cfg", "st\u200bep = 1;", /invisible character \(U\+200B\)/],
])("so are other hidden causes in %s: %s", async (name, text, cause) => {
  const { file, config } = editor();
  expectOneLine(await config("check", file(name, text)), cause);
});
