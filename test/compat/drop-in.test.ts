// Our picture beside that of the tools we replace.
import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync } from "node:fs";
import { Picture } from "../support/picture.ts";
import { CORPUS, must, procFile, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

if (!CORPUS) console.log("OSD_CORPUS is not set, so the tests over other people's files are skipped");

const linesOf = (path) => readFileSync(path, "utf8").trim().split("\n");
const corpusLines = (name) => (CORPUS ? linesOf(`${CORPUS}/${name}`) : []);

describe("xob", () => {
  const cases = corpusLines("xob/cases.tsv")
    .slice(1)
    .map((line) => line.split("\t"));
  for (const [config, rows] of Map.groupBy(cases, ([name]) => name)) {
    test(`${config} gives xob's ${rows.length} frames`, async () => {
      const screen = await xvfb();
      const me = user(screen.env);
      for (const [, style, max, input, frame] of rows) {
        const bar = me.start(["xob", "-c", `${CORPUS}/xob/${config}`, "-s", style, "-m", max, "-t", "0"], {
          input: `${input}\n`,
        });
        await screen.matches(await Picture.load(`${CORPUS}/xob/${frame}`), 1);
        await bar.stop();
        await screen.cleared();
      }
    });
  }

  test.skipIf(!CORPUS)("a bar that lies off the screen is warned of", async () => {
    const me = user((await xvfb()).env);
    const { stderr, status } = await me.run(["xob", "-c", `${CORPUS}/xob/08.cfg`, "-t", "1"], { input: "5\n" });
    expect(stderr).toContain("lies off the 1280x720 screen");
    expect(status).toBe(0);
  });

  test("it prints each value, keeps its process name and ends at a line with no number", async () => {
    const bar = user((await xvfb()).env).start(["xob", "-t0", "-m", "255"]);
    bar.write("35\n77!\n12abc\n");
    await until(() => bar.stdout.includes("12/"));
    expect(procFile(bar.pid, "comm")).toBe("xob\n");
    bar.write("hello\n9\n");
    expect(await bar.done).toMatchObject({
      status: 0,
      stdout: "Update: 35/255 \nUpdate: 77/255 [ALT]\nUpdate: 12/255 \n",
    });
  });

  test.each([
    ["a syntax error", "default = {\n thickness = ;", [], /styles.cfg:2: syntax error/],
    ["a bad value", 'default = {\n thickness = "wide"; }', [], /styles.cfg:2: thickness must be a number/],
    ["an unknown style", "", ["-s", "nope"], /unknown style "nope"/],
    ["a missing file", "", ["-c", "gone.cfg"], /gone.cfg: no such file/],
  ])("%s is reported and the default bar shows", async (_, config, args, message) => {
    const screen = await xvfb();
    const me = user(screen.env);
    me.file(".config/xob/styles.cfg", config);
    const bar = me.start(["xob", "-t", "0", ...args], { input: "35\n" });
    expect((await screen.shown()).bounds()).toEqual({ x: 1188, y: 242, width: 44, height: 236 });
    await until(() => message.test(bar.stderr));
  });
});

describe("osd_cat", () => {
  const TEXT = "The quick brown fox\njumps over {lazy} dogs_\n\nfourth: |Wgjq| 0123456789\n";
  const OWN_CASES = [
    "-O 3 -s 5 -u blue -S yellow -f 9x15 -l 3",
    "-O 2 -s 2 -b percentage -P 37 -T text -A right -i 20 -p bottom -f 12x24",
    "-b slider -P 100 -A center -p middle -o 40 -i -30 -O1",
    "-b slider -P 0 -p bottom",
    "-c '#f80' -f '*courier*' -A RIGHT -p Middle --del=9 -l1",
    "-c rgb:f/80/123 -o-4 -i -15 -f '-*-helvetica-bold-*' -O 1",
    "-c 'lawn green' -u gray50 -O 4 -f fixed,9x15 -p bottom -l 2",
    "-b percentage -P '' -c '#123456789abc'",
    "-s -2 -f -misc-fixed-medium-r-normal--20-*-*-*-*-*-iso10646-1",
  ];

  test.each([...OWN_CASES, ...corpusLines("osd_cat-options.txt")])("%s", async (options) => {
    const screen = await xvfb();
    const me = user({ ...screen.env, LC_ALL: "C" });
    const typed = await must(["sh", "-c", `set -f; printf '%s\\0' ${options}`]);
    const args = [...typed.split("\0").slice(0, -1), "-d", "600"];
    const theirs = me.launch(["/usr/bin/osd_cat", ...args], { input: TEXT });
    await screen.until((picture) => theirs.status !== undefined || picture.bounds());
    const expected = theirs.status === undefined ? await screen.restingPicture(theirs) : undefined;
    await theirs.stop();
    await screen.cleared();
    const ours = me.start(["osd_cat", ...args], { input: TEXT });
    if (expected) await screen.matches(expected);
    else {
      expect(theirs.stderr).toContain("font not found");
      await screen.shown();
    }
    expect(ours.stderr).toBe("");
  });
});

describe("wob", () => {
  const files = CORPUS
    ? readdirSync(`${CORPUS}/wob`).map((name) => [name, readFileSync(`${CORPUS}/wob/${name}`, "utf8")])
    : [];
  const own = [
    ["no settings", ""],
    [
      "a corner and odd sizes",
      "anchor = bottom right\nmargin = 13\nwidth = 333\nheight = 41\nmax = 70\nbar_color = ff000080",
    ],
    ["opposite anchors", "anchor = left right bottom\nmargin = 30"],
    ["every anchor", "anchor = top center left bottom center left\nmargin = 9"],
    ["a negative margin", "anchor = top right\nmargin = -10"],
    ["a wide margin", "anchor = top\nmargin = 500"],
  ];

  test.each([...own, ...files])("%s", async (_, ini) => {
    const screen = await sway({ size: "1281x721" });
    const me = user(screen.env);
    const config = me.file("wob.ini", ini);
    // Debian's wob stops at the keys and sections of later releases.
    const longer = me.file("longer.ini", `timeout = 10000\n${ini.replace(/^(timeout|font).*|^\[style[^[]*/gm, "")}`);
    for (const line of /^anchor.*\nmargin.*$/.test(ini) ? ["35"] : ["35", "100", "130", "200"]) {
      const theirs = me.launch(["/usr/bin/wob", "-c", longer]);
      theirs.write(`${line}\n`);
      const expected = await screen.restingPicture(theirs);
      await theirs.stop();
      await screen.cleared();
      const ours = me.start(["wob", "-c", config, "-t", "0"], { input: `${line}\n` });
      await screen.matches(expected, 1);
      await ours.stop();
      await screen.cleared();
    }
  });
});

test("wob --output shows on the outputs that it names, or on all", async () => {
  const screen = await sway();
  await screen.split();
  const me = user(screen.env);
  const greenAt = async (words, pixels) => {
    const bar = me.start(["wob", "-t0", "-o0", "-b0", "-p0", "-W20", "-H10", "--bar-color=#00FF00FF", ...words], {
      input: "100\n",
    });
    const { x } = (await screen.until((picture) => picture.count(0x00ff00) === pixels)).bounds(0x00ff00);
    await bar.stop();
    await screen.cleared();
    return x;
  };
  expect(await greenAt(["--output", "HEADLESS-2"], 200)).toBe(950);
  expect(await greenAt(["-O", "HEADLESS-2", "-O", "HEADLESS-1"], 400)).toBe(310);
  expect(await greenAt(["--output=*"], 400)).toBe(310);
});
