// The command component, with real i3status and i3blocks, and with programs that misbehave.
import { expect, test } from "bun:test";
import { readFileSync, rmSync } from "node:fs";
import { BLUE, bareDesktop, drawn, GREEN, middle, panelFile, RED, shows, startPanel } from "../support/panel.ts";
import { descriptorCount, residentKiB, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { DESKTOPS } from "./desktops.ts";

const ALERT = 0xff9f43;
const texts = (...words) => words.map((text) => ({ text }));

test("it shows the newest line as plain text, every interval or as it comes", async () => {
  const { me, shows } = await bareDesktop();
  me.file("polled", "old\nA & <b>B</b>\n");
  await me.shell("mkfifo stream");
  const left = [{ name: "command", command: ["cat", "polled"], interval: 100 }];
  const right = [{ command: ["sh", "-c", "exec cat <>stream"], markup: true }];
  const panel = startPanel(me, { left, center: [{ command: ["echo", "$HOME;", "*"] }], right });
  const center = texts("$HOME; *");
  await shows({ left: texts("A & <b>B</b>"), center });
  me.file("polled", "no line end");
  await me.shell("printf 'one\\n<b>two</b>\\n' > stream");
  await shows({ left: texts("no line end"), center, right: [{ text: "<b>two</b>", markup: true }] });
  expect(panel.stderr).toBe("");
  me.file("polled", "");
  await me.shell("echo 'a & b' > stream");
  await shows({ center, right: texts("a & b") });
  expect(panel.stderr).toMatch(/^osd panel: sh: bad markup: [^\n]+\n$/);
});

test.each(["i3", "sway"])("under %s, real i3status fills it and real i3blocks hears its clicks", async (name) => {
  const { screen, me, click } = await DESKTOPS[name]();
  me.file("word", "R&D <up>");
  const status = `general {\noutput_format = "i3bar"\ninterval = 1\ncolors = true\ncolor_good = "#00ff00"\n}
order += "read_file a"\nread_file a {\npath = "${me.home}/word"\nformat = "%content"\n}\n`;
  const blocks = `[empty]\ncommand=true\ninterval=once\n
[press]\ninstance=one\ninterval=once\ncolor=#0000ff
command=echo "$BLOCK_NAME $BLOCK_INSTANCE $BLOCK_BUTTON $BLOCK_X" >> clicks; echo ████\n`;
  const panel = startPanel(me, {
    left: [{ command: ["i3status", "-c", me.file("i3status.conf", status)] }],
    right: [{ command: ["i3blocks", "-c", me.file("i3blocks.conf", blocks)] }],
  });
  const says = (text) => shows(screen, me, { left: [{ text, foreground: "#00ff00" }] }, { width: 400 });
  await says("R&D <up>");
  me.file("word", "changed");
  await says("changed");
  const strip = { x: 0, y: 0, width: 800, height: 30 };
  const button = (await screen.until((picture) => picture.crop(strip).bounds(BLUE))).crop(strip).bounds(BLUE);
  const heard = () => readFileSync(`${me.home}/clicks`, "utf8").trim().split("\n").slice(1);
  for (const [index, number] of [1, 4, 3].entries()) {
    await click(button.x + 10, 15, number);
    await until(() => heard().length > index && me.processes(/>> clicks/).length === 0);
  }
  expect(heard()).toEqual([1, 4, 3].map((number) => `press one ${number} ${button.x + 10}`));
  await panel.stop();
  await until(() => me.processes(/^i3(status|blocks)/).length === 0);
  expect(panel.stderr).toBe("");
});

test("blocks may be pretty-printed, and have their colours, widths and markup", async () => {
  const me = user();
  const line = [
    { full_text: "a ] b", background: "#0000ff", min_width: 200, separator: false, separator_block_width: 0 },
    { full_text: "" },
    { full_text: '<span background="#00ff00">b</span>', markup: "pango", border: "#ff0000" },
    { full_text: "c", urgent: true },
  ];
  me.file("out", `{\n "version": 1\n}\n[\n[{"full_text":"old"}],\n${JSON.stringify(line, null, 2)},\n`);
  const picture = await drawn(me, { left: [{ command: ["tail", "-n+1", "-f", "out"] }] });
  const [wide, marked, border, urgent] = [BLUE, GREEN, RED, ALERT].map((color) => picture.bounds(color));
  expect(wide.width).toBe(200);
  expect(marked.x - (wide.x + wide.width)).toBe(1);
  expect(border).toMatchObject({ x: wide.x + wide.width, y: 1, height: 28 });
  expect(urgent.x).toBeGreaterThan(marked.x);
});

test("programs that hang, die or flood touch nothing else, never pile up, and end with the panel", async () => {
  const { screen, me, shows } = await bareDesktop();
  me.script("hangs", "echo >> hung; sleep 600 & exec sleep 601");
  me.script("dies", "test -e mended && exec tail -f mended; echo 'no luck' >&2; exit 3");
  me.file("word", "first");
  const panel = startPanel(me, {
    left: [{ command: ["cat", "word"], interval: 100 }, { command: ["dies"] }],
    right: [
      { command: ["hangs"], interval: 100, timeout: 300 },
      { command: ["sleep", "602"], interval: 100, timeout: 600000 },
      { command: ["missing"] },
      { command: ["yes", "flood"] },
      { command: ["cat", "/dev/zero"] },
      { command: ["sh", "-c", 'echo \'{"version":1}[["\'; exec cat /dev/urandom'] },
      { command: ["sh", "-c", "exec yes >&2"] },
    ],
  });
  const leftSide = { x: 0, y: 0, width: 400, height: 30 };
  await screen.until((picture) => picture.crop(leftSide).bounds(ALERT));
  const [size, descriptors] = [residentKiB(panel.pid), descriptorCount(panel.pid)];
  me.file("word", "second");
  me.file("mended", "well\n");
  await shows({ left: texts("second", "well") }, leftSide);
  await until(() => readFileSync(`${me.home}/hung`).length >= 5);
  for (const program of [/^sleep 600/, /^sleep 601/]) expect(me.processes(program).length).toBeLessThan(3);
  expect(me.processes(/^sleep 602/)).toHaveLength(1);
  expect(descriptorCount(panel.pid) - descriptors).toBeLessThan(20);
  expect(residentKiB(panel.pid) - size).toBeLessThan(30_000);
  for (const cause of ["dies ended with status 3: no luck", "hangs was ended after 0.3 s", "missing is not installed"])
    expect(panel.stderr.split(`osd panel: ${cause}\n`)).toHaveLength(2);
  await panel.stop("SIGKILL");
  await until(() => me.processes().length === 0);
});

test("a save keeps the programs that it leaves alone, and a bad one keeps everything", async () => {
  const { screen, me, shows, click } = await bareDesktop();
  const stays = { command: ["sh", "-c", "echo stays; exec sleep 600"] };
  const file = ".config/osd/panel.yml";
  const panel = me.start(["panel"]);
  await screen.until((picture) => picture.bounds()?.height === 33, "the built-in panel");
  panelFile(me, { left: [stays, { command: ["sleep", "601"] }] }, file);
  await shows({ left: texts("stays") });
  const [{ pid }] = await until(() => me.processes(/^sleep 600/).length && me.processes(/^sleep 600/));
  const later = { text: "new", background: "#00ff00", on_click: ["touch", "~/clicked"] };
  panelFile(me, { left: [later, { ...stays, padding: 30 }] }, file);
  const expected = { left: [later, { text: "stays", padding: 30 }] };
  const picture = await shows(expected);
  expect(me.processes(/^sleep/).map((each) => each.pid)).toEqual([pid]);

  me.file(file, "height: 30\nleft:\n  - { text: oops\n");
  await until(() => panel.stderr);
  expect(panel.stderr).toMatch(/^osd panel: \S+panel\.yml:\d+: [^\n]+\n$/);
  rmSync(`${me.home}/${file}`);
  await until(() => panel.stderr.includes("is gone"));
  await shows(expected);
  await click(...middle(picture.bounds(GREEN)));
  await until(() => Bun.file(`${me.home}/clicked`).exists());
});
