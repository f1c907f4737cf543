// Timing, and input as it really comes.
import { expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { asleep, residentKiB, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

async function setUp() {
  const screen = await xvfb();
  return { screen, me: user(screen.env) };
}

const rows = (screen, count) => screen.until((picture) => picture.bands().length === count, `${count} rows`);

// On a busy machine a screenshot takes half a second, so nothing that must be seen shows for less than three times that.
test("-d clears after the last line, and it then exits", async () => {
  const { screen, me } = await setUp();
  const started = performance.now();
  const cat = me.start(["osd_cat", "-d", "1.8"], { input: "AAA\n" });
  await rows(screen, 1);
  expectSuccess(await cat.done);
  expect(performance.now() - started).toBeGreaterThan(1800);
});

test("-w holds each line until the display has cleared", async () => {
  const { screen, me } = await setUp();
  const started = performance.now();
  const cat = me.start(["osd_cat", "-wd1.7"], { input: "AAA\nBBB\nCCC" });
  for (const count of [1, 2, 3]) await rows(screen, count);
  expectSuccess(await cat.done);
  expect(performance.now() - started).toBeGreaterThan(5100);
});

test.each([
  [["-d", "2"], 3],
  [["-d", "2", "-a"], 1],
  [["-d", "2", "-a", "0.2"], 1],
  [["-d", "2", "--age=60"], 3],
])("after a pause, %j shows %p rows", async (args, count) => {
  const { screen, me } = await setUp();
  const cat = me.start(["osd_cat", ...args]);
  cat.write("AAA\nBBB\n");
  await rows(screen, 2);
  await screen.cleared();
  await asleep(cat.pid);
  cat.write("CCC\n");
  expect((await screen.shown()).bands()).toHaveLength(count);
});

test("every file is shown in order, with standard input among them", async () => {
  const { screen, me } = await setUp();
  me.start(["osd_cat", me.file("one", "A"), "-", me.file("three", "AAA\n"), "-d0"], { input: "AA\n" });
  expect((await rows(screen, 3)).bands().map((band) => Math.ceil(band.width / 6))).toEqual([1, 2, 3]);
});

test("a long line is one row, and an endless one takes bounded memory", async () => {
  const { screen, me } = await setUp();
  const cat = me.start(["osd_cat", "-d0"]);
  cat.write(`${"A".repeat(3000)}\nB\n`);
  await rows(screen, 2);
  const block = Buffer.alloc(2 ** 20, "C");
  for (let count = 0; count < 200; count++) await new Promise((resolve) => cat.child.stdin.write(block, resolve));
  cat.write("\nD\n");
  await rows(screen, 4);
  expect(residentKiB(cat.pid)).toBeLessThan(70_000);
  expect(await until(() => cat.stderr)).toBe("osd_cat: standard input: a line longer than 65536 bytes was cut\n");
});

test("characters that a core font lacks come from another font", async () => {
  const { screen, me } = await setUp();
  const pictures = [];
  for (const text of ["a?b", "aЖb", "a漢b", "a字b", "aéb"]) {
    const cat = me.start(["osd_cat", "-d0", "-f", "10x20"], { input: text });
    pictures.push(Bun.hash((await screen.restingPicture(cat)).pixels));
    await cat.stop();
    await screen.cleared();
  }
  expect(new Set(pictures).size).toBe(5);
});

test("an unknown colour warns and draws white", async () => {
  const { screen, me } = await setUp();
  const cat = me.start(["osd_cat", "-d0", "-c", "blurple"], { input: "A\n" });
  await screen.until((picture) => picture.count(0xffffff));
  expect(await until(() => cat.stderr)).toContain('unknown colour "blurple"');
});

const CLEAN = "café €5\nA       B\n";
test.each([
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["CRLF and no last newline", "café €5\r\nA       B"],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["UTF-16, big-endian and unmarked", Buffer.from(CLEAN, "utf16le").swap16()],
  ["Windows-1252", Buffer.from("caf\xe9 \x805\nA       B\n", "latin1")],
  ["a log's escapes, tabs and controls", "\x1b[1;31mcafé\x1b[0m \x1b]0;title\x07€5\x00\n10%\rA\tB\x07\n"],
])("text with %s looks like clean text", async (_, input) => {
  const me = user();
  const draw = async (text) => {
    expectSuccess(await me.run(["cat", "--png", "out.png", "--screen", "400x150"], { input: text }));
    return Bun.hash(await Bun.file(`${me.home}/out.png`).bytes());
  };
  expect(await draw(input)).toBe(await draw(CLEAN));
  expect(await draw(input)).not.toBe(await draw("cafe €5\nA       B\n"));
});
