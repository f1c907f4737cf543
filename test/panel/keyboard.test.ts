// The binding mode, the keyboard layout and workspaces' names, under real i3 and sway.
import { expect, test } from "bun:test";
import { appendFileSync } from "node:fs";
import { clickOn, RED, runComponents, shows, startPanel } from "../support/panel.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { i3 } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const WARNING = 0xff9f43;
const MARKED = "<span color='red'>██</span>";
const MODES = `mode "a <b> c" {\nbindsym Escape mode default\n}
mode --pango_markup "<span color='red'>██</span>" {\nbindsym Escape mode default\n}\n`;

const DESKTOPS = {
  async i3() {
    const screen = await xvfb();
    await i3(screen, { config: MODES });
    return {
      screen,
      me: user({ ...screen.env, LANG: "C.UTF-8" }),
      command: (text) => screen.tool("i3-msg", text),
      setLayouts: (layouts) => screen.tool("setxkbmap", layouts),
      click: clickOn(screen),
    };
  },
  async sway() {
    const screen = await sway();
    appendFileSync(screen.config, MODES);
    await screen.command("reload");
    const me = user({ ...screen.env, SWAYSOCK: screen.toolEnv.SWAYSOCK, LANG: "C.UTF-8" });
    return { screen, me, command: (text) => screen.command(text) };
  },
};

test.each(["i3", "sway"])("under %s the built-in panel shows a mode while it is active", async (name) => {
  const { screen, me, command } = await DESKTOPS[name]();
  const texts = runComponents(me, [{ name: "mode", format: "[{name}]" }]);
  const panel = me.start(["panel"]);
  await texts.reads("");
  await screen.shown();
  await command('mode "a <b> c"');
  await texts.reads("[a <b> c]");
  await screen.until((picture) => picture.count(WARNING) > 500);
  await command(`mode "<span color='red'>██</span>"`);
  await texts.reads(`[${MARKED}]`);
  await screen.until((picture) => picture.count(RED) > 100);
  await command("mode default");
  await screen.until((picture) => picture.count(WARNING) === 0);
  expect(panel.stderr).toBe("");
});

test.each(["i3", "sway"])("under %s a workspace's name may be markup, and lose its number", async (name) => {
  const { screen, me, command } = await DESKTOPS[name]();
  const marked = "1:<span color='red'>██</span>";
  await command(`workspace "${marked}"`);
  const texts = runComponents(me, [{ name: "workspaces" }, { name: "workspaces", numbers: false }]);
  await texts.reads(marked, marked.slice(2));
  startPanel(me, { left: [{ name: "workspaces", markup: true, numbers: false }] });
  await screen.until((picture) => picture.count(RED) > 100 && picture.bounds(0xffffff).width < 50);
  await command("workspace 12");
  await texts.reads("12", "12");
});

test("the layout shows once there are several, and a click switches it", async () => {
  const { screen, me, setLayouts, click } = await DESKTOPS.i3();
  const texts = runComponents(me, [
    { name: "layout", always: false },
    { name: "layout", format: "{name}" },
  ]);
  await texts.reads("", "English (US)");
  await setLayouts("us,de");
  await texts.reads("us", "English (US)");
  const panel = startPanel(me, { left: [{ name: "layout" }] });
  await shows(screen, me, { left: [{ text: "us", icon: "layout" }] });
  await click(20, 15);
  await texts.reads("de", "German");
  await shows(screen, me, { left: [{ text: "de", icon: "layout" }] });
  expect(panel.stderr).toBe("");
});
