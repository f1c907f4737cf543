// The panel among real window managers: its space, workspaces, title, clicks and monitors.
import { expect, test } from "bun:test";
import { existsSync } from "node:fs";
import { BACK, BLUE, bareDesktop, GREEN, HEIGHT, middle, panelFile, RED, shows, startPanel } from "../support/panel.ts";
import { WALLPAPER } from "../support/picture.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { BIG, DESKTOPS, SMALL } from "./desktops.ts";

const NAMES = Object.keys(DESKTOPS);
const WORKSPACES = {
  name: "workspaces",
  focused: { background: "#00ff00" },
  visible: { background: "#0000ff" },
  urgent: { background: "#ff0000" },
};
const top = (monitor) => ({ ...monitor, height: HEIGHT });
const markOn = (picture, monitor, color) => picture.crop(top(monitor)).bounds(color);

async function hasFreeAreas({ freeAreas }, expected) {
  let last;
  const same = async () => {
    last = await freeAreas();
    return Bun.deepEquals(last, expected);
  };
  await until(same, () => `${JSON.stringify(expected)}, not ${JSON.stringify(last)}`);
}

test.each(NAMES)(
  "under %s it keeps its space on each monitor, at either edge, and yields to full screen",
  async (name) => {
    const desktop = await DESKTOPS[name]();
    const { screen, me, names } = desktop;
    const center = [{ text: "middle" }];
    const panel = startPanel(me, { center });
    for (const monitor of [BIG, SMALL]) await shows(screen, me, { center }, monitor);
    const below = ({ height, ...rest }) => ({ ...rest, y: HEIGHT, height: height - HEIGHT });
    await hasFreeAreas(desktop, [BIG, SMALL].map(below));

    const monitors = [{ name: "DVI-1", fallback_names: ["DVI-2", names[1], names[0]] }];
    panelFile(me, { position: "Bottom", height: 40, border: { height: 4, color: "#ff0000" }, monitors });
    await screen.until((picture) => Bun.deepEquals(picture.bounds(RED), { x: 800, y: 456, width: 480, height: 4 }));
    await hasFreeAreas(desktop, [BIG, { ...SMALL, height: 456 }]);

    panelFile(me, { background: "#00ff00" });
    await screen.until((picture) => markOn(picture, BIG, GREEN) && markOn(picture, SMALL, GREEN));
    const window = await desktop.open();
    await window.fillScreen();
    await screen.until((picture) => !markOn(picture, BIG, GREEN) && markOn(picture, SMALL, GREEN));
    await window.close();
    await screen.until((picture) => markOn(picture, BIG, GREEN));
    await panel.stop("SIGTERM");
    await hasFreeAreas(desktop, [BIG, SMALL]);
    expect(panel.stderr).toBe("");
  },
);

test.each(NAMES)("under %s workspaces are marked, switch on a click, and outlive a restart", async (name) => {
  const desktop = await DESKTOPS[name]();
  const { screen, me, click } = desktop;
  const isOn = (number) => until(async () => (await desktop.current()) === number, `workspace ${number}`);
  const focusedAt = (place) => screen.until((picture) => markOn(picture, BIG, GREEN)?.x === place.x);
  await desktop.switchTo(1);
  const window = await desktop.open();
  const panel = startPanel(me, { left: [WORKSPACES] });
  const start = await screen.until(
    (picture) => markOn(picture, BIG, GREEN) && (markOn(picture, SMALL, GREEN) ?? markOn(picture, SMALL, BLUE)),
  );
  const first = markOn(start, BIG, GREEN);
  // openbox's desktops span the monitors. The others give the small one a workspace of its own.
  expect([GREEN, BLUE].map((color) => markOn(start, SMALL, color)?.x)).toEqual(
    name === "openbox" ? [first.x, undefined] : [undefined, first.x],
  );
  await desktop.switchTo(2);
  const second = markOn(await screen.until((picture) => markOn(picture, BIG, GREEN)?.x > first.x), BIG, GREEN);
  await desktop.open();
  await window.urge();
  await screen.until((picture) => markOn(picture, BIG, RED)?.x === first.x);
  await click(...middle(first));
  await isOn(1);
  await focusedAt(first);
  await click(...middle(first), 5);
  await isOn(2);
  await focusedAt(second);
  if (desktop.message) {
    await desktop.message(`rename workspace 9 to "9 \\"q\\"; exec touch ${me.home}/ran"`);
    await screen.until((picture) => markOn(picture, SMALL, BLUE)?.width > 100);
    await click(SMALL.x + first.x + 20, 15);
    await screen.until((picture) => markOn(picture, SMALL, GREEN)?.width > 100 && markOn(picture, BIG, BLUE));
    expect(existsSync(`${me.home}/ran`)).toBe(false);
  }
  if (desktop.restart) {
    await desktop.restart();
    await desktop.switchTo(2);
    await focusedAt(second);
    if (name === "i3") await desktop.message("restart");
    await screen.until((picture) => picture.at(400, 5) === BACK);
    await until(async () => {
      await click(...middle(first));
      return (await desktop.current().catch(() => 0)) === 1;
    });
    await focusedAt(first);
    expect((await desktop.freeAreas())[0].y).toBe(HEIGHT);
  }
  expect(panel.stderr).toBe("");
});

test.each(NAMES)("under %s the title is plain text, and stops short of its neighbour", async (name) => {
  const desktop = await DESKTOPS[name]();
  const { screen, me } = desktop;
  const center = [{ text: "middle", background: "#0000ff" }];
  const titled = (text) => shows(screen, me, { left: text ? [{ text }] : [], center }, BIG);
  const panel = startPanel(me, { left: [{ name: "title" }], center });
  const middleBox = (await titled("")).crop(BIG).bounds(BLUE);
  const one = await desktop.open();
  await one.retitle("Tom & <b>Jerry</b>");
  await titled("Tom & <b>Jerry</b>");
  const two = await desktop.open();
  await two.retitle("H".repeat(200));
  const isInk = (picture, x, y) => picture.at(x, y) >> 16 > 0x60;
  const lastInk = (picture, y) =>
    Array.from({ length: middleBox.x }, (_, x) => x).findLast((x) => isInk(picture, x, y));
  const long = await screen.until((picture) => lastInk(picture, 12) > middleBox.x - 50);
  expect(long.crop(BIG).bounds(BLUE)).toEqual(middleBox);
  // The dots lie on the baseline, past the last letter's top.
  expect(Math.max(lastInk(long, 18), lastInk(long, 19))).toBeGreaterThan(lastInk(long, 12) + 6);
  await two.close();
  await titled("Tom & <b>Jerry</b>");
  await desktop.switchTo(2);
  await titled("");
  expect(panel.stderr).toBe("");
});

test.each(["openbox", "sway"])(
  "under %s each button runs its words, and what they start outlives the panel",
  async (name) => {
    const { screen, me, click } = await DESKTOPS[name]();
    me.script("note", 'echo "$1" >> log; exec sleep 600');
    const keys = ["on_click", "on_middle_click", "on_right_click", "on_scroll_up", "on_scroll_down"];
    const actions = Object.fromEntries(keys.map((key) => [key, ["note", `${key}; $HOME`]]));
    const panel = startPanel(me, { right: [{ text: "button", background: "#00ff00", ...actions }] });
    await screen.until((picture) => markOn(picture, SMALL, GREEN));
    await click(1000, 15);
    for (const index of keys.keys()) {
      // The very corner counts.
      await click(1279, 0, index + 1);
      await until(() => me.processes(/^sleep/).length === index + 1);
    }
    await panel.stop();
    expect(await Bun.file(`${me.home}/log`).text()).toBe(keys.map((key) => `${key}; $HOME\n`).join(""));
    await screen.until((picture) => !picture.bounds(GREEN));
    expect(me.processes(/^sleep/)).toHaveLength(5);
  },
);

test("on X11 it moves to a better monitor when that comes, and back when it goes", async () => {
  const { screen, me } = await DESKTOPS.openbox();
  const at = (place) => screen.until((picture) => Bun.deepEquals(picture.bounds(BACK), top(place)));
  const panel = startPanel(me, { monitors: [{ name: "TV", fallback_names: ["SMALL"] }] });
  await at(SMALL);
  // Xvfb announces a change of monitors only with that of its output.
  const change = async (...words) => {
    await screen.tool("xrandr", ...words);
    for (const primary of [["--noprimary"], ["--output", "screen", "--primary"]])
      await screen.tool("xrandr", ...primary);
  };
  await change("--setmonitor", "TV", "400/100x200/50+800+500", "none");
  await at({ x: 800, y: 500, width: 400 });
  await change("--delmonitor", "TV");
  await at(SMALL);
  await change("--delmonitor", "SMALL");
  await at(BIG);
  expect(panel.stderr).toBe('osd panel: no monitor "TV" or "SMALL"; using BIG\n');
});

test("on Wayland it outlives the last monitor, and follows a new one's scale", async () => {
  const outer = await sway();
  const screen = await sway({ inside: outer });
  const me = user(screen.env);
  const panel = startPanel(me, { left: [{ name: "clock" }] });
  await screen.until((picture) => picture.bounds()?.height === HEIGHT);
  await outer.command("kill");
  await until(async () => (await me.run(["monitors"])).stdout === "");
  await asleep(panel.pid);
  await screen.command("create_output");
  await screen.until((picture) => picture.bounds()?.height === HEIGHT);
  await screen.command("output * scale 2");
  await screen.until(
    (picture) => picture.at(600, 2 * HEIGHT - 1) === BACK && picture.at(600, 2 * HEIGHT) === WALLPAPER,
  );
  expect(panel.stderr).toBe("");
});

test("its source runs on Deno", async () => {
  const { me, shows } = await bareDesktop();
  me.file("sys/class/backlight/panel/brightness", "4\n");
  me.file("sys/class/backlight/panel/max_brightness", "10\n");
  me.file(".config/osd/config.toml", '[[controls]]\nname = "fan"\n[[controls.backends]]\nget = ["echo", "35"]');
  const left = [
    { name: "workspaces" },
    { name: "clock", format: "%%" },
    { command: ["echo", "said"] },
    { name: "brightness", icon: "none" },
    { name: "fan" },
  ];
  const panel = me.deno(["panel", "-c", panelFile(me, { left })]);
  await shows({ left: ["%", "said", "40%", "35%"].map((text) => ({ text })) });
  expect(panel.stderr).toBe("");
});
