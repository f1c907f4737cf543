// Our aosd_cat beside Debian's.
import { expect, test } from "bun:test";
import { existsSync, readFileSync, readlinkSync } from "node:fs";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { must, OSD } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const SHORT = "Quick {fox} jumps 0123";
const LONG = "The quick brown fox jumps over the lazy dog, and then does it again. ".repeat(2).trim();
/** Cairo picks another hinting for an X window than for an image, unless the user has chosen one. */
const NO_HINTING = `<fontconfig><match target="font">
  <edit name="hinting" mode="assign"><bool>false</bool></edit>
</match></fontconfig>`;
const STAY = ["-f", "0", "-u", "600000"];

test.each([
  ["", SHORT],
  ["-n 'DejaVu Sans Bold 24' -R white -p 4 -x 0 -y 0 -B navy -b 255 -d 12", SHORT],
  ["-n 'Serif Italic 30' -R '#f80' -p 2 -x -20 -y 10 -e -4 -S purple -s 100 -B gray -b 120", "jolly f"],
  ["--font=Monospace --position 8 --x-offset=-0x10 --fore-opacity 128 -R yellow -e 0 -B red -b 255", SHORT],
  ["-n 'Sans 20' -p 1 -y 5 -s 0 -e 9 -d 3 -B white -b 255", "___"],
  ["-n 'Sans 20' -t 0 -R red -d 5", SHORT],
  ["-n 'Sans 20' -R white -d 7 -B black -b 200", LONG],
  ["-n 'Sans 14' -w 200 -p 5 -x -30 -R cyan -B black -b 90", LONG],
  ["-n 'Sans 20' -p 7 -R white", "Привет 漢字 é"],
])("aosd_cat %s draws what Debian's does", async (options, text) => {
  const screen = await xvfb({ size: "641x361" });
  await screen.composite();
  const me = user({ ...screen.env, LC_ALL: "C.UTF-8" });
  me.file(".config/fontconfig/fonts.conf", NO_HINTING);
  const args = [...(await must(["sh", "-c", `printf '%s\\0' - ${options}`])).split("\0").slice(1, -1), ...STAY];
  const theirs = me.launch(["/usr/bin/aosd_cat", ...args], { input: `${text}\n` });
  const expected = await screen.restingPicture(theirs);
  await theirs.stop();
  await screen.cleared();
  const ours = me.start(["aosd_cat", ...args], { input: `${text}\n` });
  await screen.matches(expected);
  expect(ours.stderr).toBe("");
});

test.each([
  ["the last line alone", [], 1],
  ["as many lines as --lines", ["-l", "2"], 2],
  ["every line", ["-l", "0"], 3],
])("each line has its turn, and the last picture has %s", async (_, args, rows) => {
  const screen = await xvfb({ size: "640x360" });
  const me = user(screen.env);
  const input = me.file("lines", "H\nHHHH\nHHHHHHHH\n");
  const ours = me.start(["aosd_cat", "-n", "Sans 20", "-i", input, "-u", "700", ...args]);
  await screen.until((picture) => picture.bounds()?.width < 30);
  const last = await screen.until((picture) => picture.bounds()?.width > 120);
  expect(last.bands()).toHaveLength(rows);
  expectSuccess(await ours.done);
});

test("--age drops the lines that are too old", async () => {
  const screen = await xvfb({ size: "640x360" });
  const args = ["-n", "Sans 20", "-l", "0", "-a", "1", "-u", "700"];
  user(screen.env).start(["aosd_cat", ...args], { input: "H\nHHHHHHHH\n" });
  expect((await screen.until((picture) => picture.bounds()?.width > 120)).bands()).toHaveLength(1);
});

test.each([
  [["-p", "9"], /^aosd_cat: --position must be a whole number from 0 to 8/],
  [["-u", "soon"], /--fade-full must be/],
  [["-i", "gone", "--png", "out.png"], /cannot read gone/],
])("aosd_cat %p is refused", async (args, message) => expectOneLine(await user().run(["aosd_cat", ...args]), message));

test("install links aosd_cat only where that hides no other program", async () => {
  const me = user();
  const link = `${me.home}/.local/bin/aosd_cat`;
  const install = (PATH) => me.launch([OSD, "install"], { input: "", env: { PATH } }).done;
  const other = me.script("aosd_cat", "true");
  expect((await install(`${me.home}/bin`)).stdout).toContain(`Made no link aosd_cat, which would hide ${other}.`);
  expect(existsSync(link)).toBe(false);

  me.file(".local/bin/aosd_cat", "theirs");
  expectSuccess(await install("/nowhere"));
  expect(readFileSync(link, "utf8")).toBe("theirs");

  await must(["rm", link]);
  // Our own link, from the first of these, is no other program.
  for (const _ of [1, 2]) expect((await install(`${me.home}/.local/bin`)).stdout).not.toContain("no link");
  expect(readlinkSync(link)).toBe("osd");
});
