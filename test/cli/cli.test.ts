// The command line.
import { expect, test } from "bun:test";
import { copyFileSync, existsSync } from "node:fs";
import { allOptions } from "../../cmd/cli/command.ts";
import { loadManual } from "../../cmd/cli/registry.ts";
import { parseArguments } from "../../lib/options/getopt.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { OSD } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const manual = await loadManual();

test.each(manual)("osd %s --help names every option", async (name, command) => {
  const result = await user().run([name, "--help"]);
  expectSuccess(result);
  for (const option of Object.keys(allOptions(command))) expect(result.stdout).toContain(`--${option}`);
});

test.each([
  [[], /^Usage: osd COMMAND.* cat .* uninstall /s],
  [["--help"], /^Usage: osd COMMAND/],
  [["help", "bar"], /^Usage: osd bar/],
  [["--version"], /^osd \d+\.\d+\.\d+\n$/],
  [["xob", "-v"], /^xob .*version \d/],
  [["osd_cat", "-h"], /^Usage: osd_cat .*-misc-fixed/s],
])("%j answers", async (words, answer) => {
  const result = await user().run(words);
  expectSuccess(result);
  expect(result.stdout).toMatch(answer);
});

test.each([
  [["cat"], /no display/],
  [["bar"], /no display/],
  [["send", "x"], /no display/],
  [["cat", "nowhere.txt"], /nowhere.txt: no such file/i],
  [["cat", "bin"], /bin.*(folder|directory)/],
  [["bar", "-c", "nowhere.cfg"], /nowhere.cfg/],
  [["cta"], /did you mean "cat"/],
  [["cat", "--colur=red"], /did you mean "--colour"/],
  [["osd_cat", "-Z"], /unknown option -Z/],
  [["osd_cat", "--out=1"], /could be --outline or --outlinecolour/],
  [["cat", "-l"], /--lines needs a value/],
  [["cat", "-p", "up"], /one of top, middle, bottom/],
  [["bar", "-m", "0"], /--max must be a number/],
  [["brt", "volume_upp"], /did you mean "volume_up"/],
  [["brt"], /name one preset/],
  [["styles", "crad"], /did you mean "card"/],
  [["show", "--png", "missing/a.png", "x"], /missing\/a.png/],
])("%j fails in one line", async (words, cause) => expectOneLine(await user().run(words), cause));

test.each(
  [
    ["-d1", { delay: 1 }],
    ["-o-100", { offset: -100 }],
    ["-o -100", { offset: -100 }],
    ["-wd1", { wait: true, delay: 1 }],
    ["--del=1", { delay: 1 }],
    ["--f -misc-fixed", { font: "-misc-fixed" }],
    ["-T --no-x", { text: "--no-x" }],
    ["a -l2 b -l 3", { lines: 3 }, ["a", "b"]],
    ["-a 5 -p BOTTOM", { age: 5, pos: "bottom" }],
    ["-a file -- -d", { age: Number.POSITIVE_INFINITY }, ["file", "-d"]],
    ["--col red --w", { colour: "red", wait: true }],
  ].map(([line, options, operands = []]) => [line, options, operands]),
)("osd_cat %s parses as getopt_long does", (line, options, operands) => {
  const [, cat] = manual.find(([name]) => name === "cat");
  expect(parseArguments(allOptions(cat), line.split(" "), { lenient: true })).toEqual({ options, operands });
});

test("copied alone it works, and it ignores a .env and a bunfig.toml", async () => {
  const me = user();
  copyFileSync(OSD, `${me.home}/bin/osd`);
  me.file(".env", "DISPLAY=:dotenv\n");
  me.file("bunfig.toml", 'preload = ["./preload.js"]\n');
  me.file("preload.js", 'require("fs").writeFileSync("preloaded", "")');
  expectOneLine(await me.shell("osd cat"), /no display/);
  expectSuccess(await me.shell("echo 50 | osd bar --png bar.png"));
  expect((await Picture.load(`${me.home}/bar.png`)).bounds().width).toBeGreaterThan(200);
  expect(existsSync(`${me.home}/preloaded`)).toBe(false);
});

test.each(["--help", "styles tv", "monitors", "brt --list", "config convert a.cfg --to toml", "doctor", "cat missing"])(
  "Deno answers %s as the executable does",
  async (line) => {
    // With no address, the first doctor's playerctl would launch a bus for the second to find.
    const me = user({ ...(await xvfb()).env, DBUS_SESSION_BUS_ADDRESS: "disabled:" });
    me.file("a.cfg", "a = { b = ( 1.0, 0xffL ); };");
    const { status, stdout, stderr } = await me.run(line.split(" "));
    expect(stdout + stderr).not.toBe("");
    expect(await me.deno(line.split(" "), { input: "" }).done).toMatchObject({ status, stdout, stderr });
  },
);
