// Titles, modes, layouts and the focused monitor, on real window managers.
import { expect, test } from "bun:test";
import { appendFileSync, symlinkSync } from "node:fs";
import { basename } from "node:path";
import { DESKTOPS } from "../panel/desktops.ts";
import { BACK, HEIGHT, startPanel } from "../support/panel.ts";
import { probeBar, showsValue } from "../support/probe-style.ts";
import { until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { i3, openbox } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";
import { call, follow, marks } from "./support.ts";

const MODES = 'mode --pango_markup "<b>resize</b>" {\n bindsym Escape mode default\n}\n';

async function onX11(startManager) {
  const screen = await xvfb();
  if (startManager) await startManager(screen);
  return { screen, me: user({ ...screen.env, LANG: "C.UTF-8" }) };
}

test("under openbox a closed window's title goes, and a window with its id brings its own", async () => {
  const { screen, me } = await onX11(openbox);
  const desktop = follow(me, "followTitle");
  await desktop.is("followTitle", "");
  const ids = [];
  // The last two are COMPOUND_TEXT, as xterm sets no _NET_WM_NAME for its -T.
  for (const title of ["First", "Second", "Привет, café", "Ελλάδα 日本語 한국 ✓"]) {
    const terminal = me.launch(["xterm", "-T", title, "-e", "cat"]);
    await desktop.is("followTitle", title);
    ids.push(...(await screen.words(screen.root, "_NET_ACTIVE_WINDOW")));
    await terminal.stop();
    await desktop.is("followTitle", "");
  }
  expect(new Set(ids).size).toBeLessThan(ids.length);
});

test("under i3 doctor counts the workspaces, and the mode is followed from before i3 starts to after its restart", async () => {
  const { screen, me } = await onX11();
  const desktop = follow(me, "followMode");
  await desktop.is("followMode", { name: "", markup: false });
  await i3(screen, { config: MODES });
  expect((await me.run(["doctor"])).stdout).toMatch(/^ok +workspaces +1 for osd panel$/m);
  for (const next of ["restart", "mode default"]) {
    await until(() => screen.tool("i3-msg", 'mode "<b>resize</b>"').catch(() => false));
    await desktop.is("followMode", "<b>resize</b>", ({ name }) => name);
    await screen.tool("i3-msg", next);
    await desktop.is("followMode", { name: "", markup: false });
  }
});

test("on X11 the layout is followed and switched", async () => {
  const { screen, me } = await onX11();
  await screen.tool("setxkbmap", "us,de");
  const desktop = follow(me, "followLayout");
  await desktop.is("followLayout", { name: "English (US)", count: 2, cause: "initial" });
  await call(me, "nextLayout");
  await desktop.is("followLayout", { name: "German", count: 2, cause: "switch" });
});

test.each(["i3", "sway"])("under %s the focused monitor is named", async (name) => {
  const desktop = await DESKTOPS[name]();
  for (const [index, workspace] of [1, 9].entries()) {
    await desktop.switchTo(workspace);
    await desktop.open();
    expect(await call(desktop.me, "focusedMonitor")).toBe(desktop.names[index]);
  }
});

test("sway's layout and mode are followed, and a layout that follows the focus is told apart", async () => {
  const outer = await sway();
  // An inner sway has a keyboard once the outer one has.
  user(outer.toolEnv).launch(["wtype", "-s", "600000", "a"]);
  const screen = await sway({ inside: outer });
  appendFileSync(screen.config, `input * xkb_layout us,de\n${MODES}`);
  await screen.command("reload");
  const me = user({ ...screen.env, SWAYSOCK: screen.toolEnv.SWAYSOCK });
  const desktop = follow(me, "followLayout", "followMode");
  await desktop.is("followLayout", { name: "English (US)", count: 2, cause: "initial" });
  expect(await call(me, "nextLayout")).toBeNull();
  await desktop.is("followLayout", { name: "German", count: 2, cause: "switch" });
  await screen.command("workspace 2; input type:keyboard xkb_switch_layout 0");
  await desktop.is("followLayout", { name: "English (US)", count: 2, cause: "focus" });
  await screen.command('mode "<b>resize</b>"');
  await desktop.is("followMode", { name: "<b>resize</b>", markup: true });
});

test("with no variables, the only compositor that runs is found, and so is its own control socket", async () => {
  const [screen, other] = [await sway(), await sway()];
  await other.command("workspace other");
  const me = user({ SWAYSOCK: other.toolEnv.SWAYSOCK });
  const link = (path, name = basename(path)) => symlinkSync(path, `${me.home}/run/${name}`);
  me.file("run/wayland-0", "left by a compositor that crashed");
  link(screen.env.WAYLAND_DISPLAY, "wayland-1");
  link(screen.toolEnv.SWAYSOCK);
  probeBar(me);
  await showsValue(screen, 50);
  await follow(me, "followWorkspaces").is("followWorkspaces", "1*", marks);
  link(other.env.WAYLAND_DISPLAY, "wayland-2");
  expect((await me.run(["monitors"])).stderr).toMatch(/no display/);
});

test("under GNOME Shell the panel lies below the shell's own bar", async () => {
  const { screen, me } = await onX11();
  const { client, root } = screen;
  const set = async (window, name, type, format, value) =>
    client.ChangeProperty(0, window, await screen.atom(name), await screen.atom(type), format, value);
  // What GNOME 48 sets on XWayland's root.
  await set(root, "_NET_SUPPORTING_WM_CHECK", "WINDOW", 32, [root]);
  await set(root, "_NET_WM_NAME", "UTF8_STRING", 8, Buffer.from("GNOME Shell"));
  await set(root, "_GTK_WORKAREAS_D0", "CARDINAL", 32, [0, 32, 1280, 688]);
  await screen.ask("GetInputFocus");
  startPanel(me, {});
  const picture = await screen.until((each) => each.bounds(BACK));
  expect(picture.bounds(BACK)).toEqual({ x: 0, y: 32, width: 1280, height: HEIGHT });
});
