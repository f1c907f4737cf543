// Surfaces that take the pointer or reserve space, under real window managers.
import { expect, test } from "bun:test";
import { GREEN } from "../support/probe-style.ts";
import { BUN, ROOT, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { i3, openbox } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const RED = 0xff0000;
const MANAGERS = { i3, openbox };
const surface = (screen, role) =>
  user(screen.env).launch([BUN, `${ROOT}/test/support/x11-surface.ts`, JSON.stringify(role)]);
const greenAt = (screen, area) => screen.until((picture) => Bun.deepEquals(picture.bounds(GREEN), area));
const dockOf = async (screen) => Number(await screen.tool("xdotool", "search", "--classname", "osd-panel"));

test("a surface that asks gets the pointer, measured on its monitor, and never the focus", async () => {
  const screen = await xvfb();
  await screen.split();
  const program = surface(screen, { monitor: "RIGHT" });
  await greenAt(screen, { x: 740, y: 100, width: 200, height: 50 });
  const focus = await screen.ask("GetInputFocus");
  const clicks = [1, 2, 3, 4, 5, 8].flatMap((button) => ["click", "--delay", "0", String(button)]);
  await screen.tool("xdotool", "mousemove", "750", "110", ...clicks, "mousemove", "700", "10");
  await until(() => program.stdout.includes("leave"));
  const at = { x: 110, y: 110, monitor: "RIGHT" };
  expect(program.stdout.trim().split("\n").map(JSON.parse)).toEqual([
    { kind: "enter", ...at },
    { kind: "move", ...at },
    ...["left", "middle", "right"].map((button) => ({ kind: "press", button, ...at })),
    ...[-1, 1].map((steps) => ({ kind: "wheel", steps, ...at })),
    { kind: "side-button", button: "back", ...at },
    { kind: "leave", x: 60, y: 10, monitor: "RIGHT" },
  ]);
  expect(await screen.ask("GetInputFocus")).toEqual(focus);
});

test.each(["i3", "openbox"])(
  "a panel under %s keeps its space, outlives a restart, and yields to full screen",
  async (name) => {
    const screen = await xvfb();
    const manager = await MANAGERS[name](screen);
    const program = surface(screen, { edge: "bottom" });
    const place = { x: 0, y: 690, width: 1280, height: 30 };
    await greenAt(screen, place);
    await manager.stop();
    await MANAGERS[name](screen);
    const application = await screen.window({ x: 50, y: 50, width: 200, height: 200 }, RED);
    await screen.until((picture) => picture.bounds(RED));
    await screen.setStates(application, "MAXIMIZED_VERT", "MAXIMIZED_HORZ");
    await screen.until((picture) => picture.at(600, 684) === RED && picture.count(GREEN) === 1280 * 30);
    await screen.tool("xdotool", "mousemove", "600", "700", "click", "1");
    await until(() => program.stdout.includes('"left"'));
    expect((await screen.ask("GetInputFocus")).focus).toBe(application);
    await screen.setStates(application, "FULLSCREEN");
    await screen.until((picture) => picture.count(RED) === 1280 * 720);
    await screen.tool("xdotool", ...(name === "i3" ? ["windowunmap", String(application)] : ["set_desktop", "1"]));
    await greenAt(screen, place);
  },
);

test.each([
  ["openbox", "top", "UPPER", 0, [0, 0, 30, 0, 0, 0, 0, 0, 0, 1279, 0, 0]],
  ["openbox", "top", "LOWER", 400, []],
  ["openbox", "bottom", "LOWER", 670, [0, 0, 0, 50, 0, 0, 0, 0, 0, 0, 100, 899]],
  ["i3", "top", "LOWER", 400, [0, 0, 430, 0, 0, 0, 0, 0, 100, 899, 0, 0]],
])("under %s, a %s panel on the %s of two monitors has the right strut", async (name, edge, monitor, y, strut) => {
  const screen = await xvfb();
  await screen.tool("xrandr", "--setmonitor", "UPPER", "1280/320x400/100+0+0", "screen");
  await screen.tool("xrandr", "--setmonitor", "LOWER", "800/200x300/75+100+400", "none");
  await MANAGERS[name](screen);
  surface(screen, { edge, monitor });
  await greenAt(screen, { ...(monitor === "UPPER" ? { x: 0, width: 1280 } : { x: 100, width: 800 }), y, height: 30 });
  expect(await screen.words(await dockOf(screen), "_NET_WM_STRUT_PARTIAL")).toEqual(strut);
});
