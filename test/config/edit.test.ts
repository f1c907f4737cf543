// `osd config set` loses nothing, or leaves the file alone.
import { expect, test } from "bun:test";
import * as fs from "node:fs";
import { editor } from "../support/editor.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { readByLibconfig } from "../support/libconfig.ts";
import { AS_ROOT, must, NOBODY, OSD, UNPRIVILEGED } from "../support/process.ts";

const textOf = (path) => fs.readFileSync(path, "utf8");

test.each(["a file", "two hard links", "no file or folder yet"])(
  "twenty edits at once land, with %s",
  async (start) => {
    const { home, file, printed, json } = editor();
    const names = ["new/a.toml", start === "two hard links" ? "b.toml" : "new/a.toml"];
    if (start !== "no file or folder yet") file(names[0], "# mine\n");
    if (start === "two hard links") fs.linkSync(`${home}/${names[0]}`, `${home}/${names[1]}`);
    const numbers = [...Array(20).keys()];
    await Promise.all(numbers.map((n) => printed("set", names[n % 2], `style${n}.radius`, `${n}`)));
    const expected = Object.fromEntries(numbers.map((n) => [`style${n}`, { radius: n }]));
    expect(JSON.parse(await json(names[1]))).toEqual(expected);
    expect(fs.readdirSync(`${home}/new`)).toEqual(["a.toml"]);
  },
);

test("a hard link stays one file, and a dangling link gets its target", async () => {
  const { home, file, config, printed } = editor();
  fs.linkSync(file("a.toml", "step = 10\n"), `${home}/b.toml`);
  await printed("set", "b.toml", "step", "2");
  expect([textOf(`${home}/a.toml`), fs.statSync(`${home}/a.toml`).nlink]).toEqual(["step = 2\n", 2]);
  fs.symlinkSync("dotfiles/osd/c.toml", `${home}/c.toml`);
  expectOneLine(await config("set", "c.toml", "step", "3"), /link to dotfiles.osd.c.toml.*no such/);
  fs.mkdirSync(`${home}/dotfiles/osd`, { recursive: true });
  await printed("set", "c.toml", "step", "3");
  expect([textOf(`${home}/dotfiles/osd/c.toml`), fs.readlinkSync(`${home}/c.toml`)]).toEqual([
    "step = 3\n",
    "dotfiles/osd/c.toml",
  ]);
});

test("the owner, mode and attributes stay", async () => {
  const { file, printed } = editor();
  const path = file("a.toml", "step = 1\n");
  if (AS_ROOT) fs.chownSync(path, NOBODY, 100);
  fs.chmodSync(path, 0o2654);
  await must(["setfattr", "-n", "user.origin", "-v", "dotfiles", path]);
  const { uid, gid, mode } = fs.statSync(path);
  await printed("set", path, "step", "2");
  expect(fs.statSync(path)).toMatchObject({ uid, gid, mode });
  expect([textOf(path), await must(["getfattr", "--only-values", "-n", "user.origin", path])]).toEqual([
    "step = 2\n",
    "dotfiles",
  ]);
});

test("a file that may be written is edited in a folder that may not", async () => {
  const { home, file, launch } = editor();
  const path = file("locked/a.toml", "step = 1\n");
  fs.chmodSync(path, 0o666);
  fs.chmodSync(`${home}/locked`, 0o555);
  fs.copyFileSync(OSD, `${home}/osd`);
  const result = await launch([...UNPRIVILEGED, `${home}/osd`, "config", "set", path, "step", "2"], { input: "" }).done;
  fs.chmodSync(`${home}/locked`, 0o755);
  expectSuccess(result);
  expect([textOf(path), fs.statSync(path).uid]).toEqual(["step = 2\n", process.getuid()]);
});

test("a read-only file, a FIFO and a file that cannot grow are left alone", async () => {
  const { home, file, config, shell } = editor();
  const path = file("a.toml", "step = 1\n");
  const long = await shell(`trap '' XFSZ; ulimit -f 1; ${OSD} config set a.toml default.label ${"x".repeat(3000)}`);
  expectOneLine(long, /cannot write a.toml/);
  fs.chmodSync(path, 0o444);
  expectOneLine(await config("set", "a.toml", "step", "2"), /read-only/);
  expect(textOf(path)).toBe("step = 1\n");
  await must(["mkfifo", `${home}/pipe.toml`]);
  expectOneLine(await config("set", "pipe.toml", "step", "2"), /not a plain file/);
  expect(fs.readdirSync(home).filter((name) => name.startsWith("."))).toEqual([]);
});

test.each(["toml", "cfg", "yml", "json"])("a value gets the type that its key needs in .%s", async (ending) => {
  const { printed, json, home } = editor();
  const name = `config.${ending}`;
  const typed = {
    "a.label": "12:30",
    "b.label": "50",
    "c.label": "true",
    "c.thickness": "30",
    "c.color.normal.fg": "#ff0000",
    "c.margin": "[1, 2]",
    animate: "False",
  };
  for (const [path, value] of Object.entries(typed)) await printed("set", name, path, value);
  expect(JSON.parse(await json(name))).toEqual({
    a: { label: "12:30" },
    b: { label: "50" },
    c: { label: "true", thickness: 30, color: { normal: { fg: "#ff0000" } }, margin: [1, 2] },
    animate: false,
  });
  await printed("check", name);
  if (ending === "cfg") expect(readByLibconfig(textOf(`${home}/${name}`)).c.thickness).toBe(30n);
});

test.each([
  ["default.thickness", "banana", /thickness must be a number.*"banana"/],
  ["default.thicknes", "3", /did you mean "thickness"/],
  ["default.inherit", "crad", /did you mean "card"/],
  ["step", "fast", /step must be/],
  ["commands.0.name", "", /needs a name/],
  ["commands.0.regex", "(", /bad regex/],
  ["commands.0.args", '["c"]', /comments inside/],
])("%s = %s is refused", async (key, value, cause) => {
  const { home, file, config } = editor();
  const text = '[[commands]]\nname = "a"\ncommand = "b"\nargs = [\n  "-v", # why\n]\n';
  const path = file("a.toml", text);
  expectOneLine(await config("set", path, key, value), cause);
  expect(textOf(path)).toBe(text);
  if (key !== "step") return;
  expectOneLine(await config("set", "new/b.toml", key, value), cause);
  expect(fs.existsSync(`${home}/new`)).toBe(false);
});

test("a key is found in any of its spellings, and a fault elsewhere stops no edit", async () => {
  const { file, printed } = editor();
  const path = file("a.toml", '[default]\nfade-in = 10\nradius = "round"\n[my-tv]\n');
  await printed("set", path, "default.fade_in", "20");
  await printed("set", path, "my_tv.radius", "1");
  expect(textOf(path)).toBe('[default]\nfade-in = 20\nradius = "round"\n[my-tv]\n\n[my_tv]\nradius = 1\n');
  expect(await printed("get", path, "default.FadeIn")).toBe("20\n");
});

test("unset removes every spelling of a key", async () => {
  const { file, printed } = editor();
  const path = file("a.toml", "[a]\nfade-in = 1\nFadeIn = 2\nradius = 3\n[a-b]\n[a_b]\n");
  await printed("unset", path, "a.fade_in");
  await printed("unset", path, "a_b");
  expect(textOf(path)).toBe("[a]\nradius = 3\n[a-b]\n");
});

test("an entry of a list is built up key by key", async () => {
  const { file, config, printed } = editor();
  const first = '[[commands]]\nname = "a"\ncommand = "b" # mine\n';
  const path = file("a.toml", `${first}\n# next\n[tv]\n`);
  expect(await config("set", path, "commands.1.name", "c")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/needs a command/),
  });
  await printed("set", path, "commands.1.command", "d");
  expect(textOf(path)).toBe(`${first}\n[[commands]]\nname = "c"\ncommand = "d"\n\n# next\n[tv]\n`);
});

test.each([
  ["a.toml", "a.margin.2", "[a]\nmargin = [\n  1, # top\n  2, # side\n]\n", "  2, # side\n  5,\n]\n"],
  ["a.cfg", "a.margin.2", "a = { margin = [\r\n  1, // top\r\n  2 // side\r\n]; };", "  2, // side\r\n  5\r\n]; };"],
  [
    "a.json",
    "height",
    '// mine\n{\n  "left": [{ "text": "a//b" }] /* one */\n}',
    '"a//b" }], /* one */\n  "height": 5\n}',
  ],
  ["a.json", "height", '{\n  "left": null\n}', '"left": null,\n  "height": 5\n}'],
  ["a.yml", "height", "left:\n  - text: a # one\n", "# one\nheight: 5\n"],
])("in %s, a new %s leaves each comment with its value", async (name, key, before, ending) => {
  const { file, printed } = editor();
  const path = file(name, before);
  await printed("set", path, key, "5");
  expect(textOf(path)).toEndWith(ending);
});
