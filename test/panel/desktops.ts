// i3, openbox and sway behind one interface, each with two monitors of unequal size.
import { clickOn } from "../support/panel.ts";
import { must, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { i3, openbox } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

export const BIG = { x: 0, y: 0, width: 800, height: 720 };
export const SMALL = { x: 800, y: 0, width: 480, height: 500 };
const URGENCY = 256;

async function onX11(startManager) {
  const screen = await xvfb();
  const { client, root } = screen;
  const setMonitor = (name, { x, y, width, height }, output) =>
    screen.tool("xrandr", "--setmonitor", name, `${width}/200x${height}/150+${x}+${y}`, output);
  await setMonitor("*BIG", BIG, "screen");
  await setMonitor("SMALL", SMALL, "none");
  let manager = await startManager(screen);
  const [name, utf8] = [await screen.atom("_NET_WM_NAME"), await screen.atom("UTF8_STRING")];
  const setState = async (id, ...states) => {
    const atoms = await Promise.all(states.map((state) => screen.atom(`_NET_WM_STATE_${state}`)));
    const message = new Uint32Array(8);
    message.set([33 | (32 << 8), id, await screen.atom("_NET_WM_STATE"), 1, ...atoms]);
    client.SendEvent(root, 0, 0x180000, Buffer.from(message.buffer));
  };
  return {
    screen,
    me: user({ ...screen.env, LANG: "C.UTF-8" }),
    names: ["BIG", "SMALL"],
    click: clickOn(screen),
    async open(x = 50) {
      const id = await screen.window({ x, y: 100, width: 200, height: 100 }, 0x808080);
      await until(async () => (await screen.words(root, "_NET_ACTIVE_WINDOW"))[0] === id, "the window's focus");
      return {
        id,
        setState: (...states) => setState(id, ...states),
        retitle: (title) => client.ChangeProperty(0, id, name, utf8, 8, Buffer.from(title)),
        urge: () => client.ChangeProperty(0, id, 35, 35, 32, [URGENCY, 0, 0, 0, 0, 0, 0, 0, 0]),
        fillScreen: () => setState(id, "FULLSCREEN"),
        close: () => client.DestroyWindow(id),
      };
    },
    async restart() {
      await manager.stop();
      manager = await startManager(screen);
    },
  };
}

/** `message` runs i3-msg or swaymsg. */
function byIpc(message) {
  const workspaces = async () => JSON.parse(await message("-t", "get_workspaces"));
  return {
    message,
    switchTo: (number) => message(`workspace ${number}`),
    current: async () => (await workspaces()).find(({ focused }) => focused).num,
    freeAreas: async () =>
      (await workspaces())
        .filter(({ visible }) => visible)
        .map(({ rect }) => rect)
        .sort((a, b) => a.x - b.x),
  };
}

export const DESKTOPS = {
  async i3() {
    const config = "focus_follows_mouse no\nworkspace 1 output BIG\nworkspace 2 output BIG\nworkspace 9 output SMALL";
    const desktop = await onX11((screen) => i3(screen, { config }));
    return { ...desktop, ...byIpc((...words) => desktop.screen.tool("i3-msg", ...words)) };
  },

  async openbox() {
    const desktop = await onX11(openbox);
    const { screen } = desktop;
    /** Where it puts a maximised window, with its frame. */
    const freeArea = async (monitor) => {
      const window = await desktop.open(monitor.x + 50);
      await screen.tool("xdotool", "windowmove", String(window.id), String(monitor.x + 50), "100");
      await window.setState("MAXIMIZED_VERT", "MAXIMIZED_HORZ");
      await until(async () => (await screen.ask("GetGeometry", window.id)).width === monitor.width);
      const { xPos, yPos, width, height } = await screen.ask(
        "GetGeometry",
        (await screen.ask("QueryTree", window.id)).parent,
      );
      window.close();
      return { x: xPos, y: yPos, width, height };
    };
    return {
      ...desktop,
      switchTo: (number) => screen.tool("xdotool", "set_desktop", String(number - 1)),
      current: async () => (await screen.words(screen.root, "_NET_CURRENT_DESKTOP"))[0] + 1,
      freeAreas: async () => [await freeArea(BIG), await freeArea(SMALL)],
    };
  },

  async sway() {
    const screen = await sway({ size: "800x720" });
    const ipc = byIpc((...words) => must(["swaymsg", ...words], { env: screen.toolEnv }));
    await screen.command("focus_follows_mouse no; workspace 9 output HEADLESS-2; create_output");
    await screen.command("output HEADLESS-1 position 0 0; output HEADLESS-2 resolution 480x500 position 800 0");
    await screen.until((picture) => picture.width === 1280, "two outputs");
    const me = user({ ...screen.env, SWAYSOCK: screen.toolEnv.SWAYSOCK, LANG: "C.UTF-8" });
    const mouse = await screen.mouse();
    let opened = 0;
    return {
      ...ipc,
      screen,
      me,
      names: ["HEADLESS-1", "HEADLESS-2"],
      async click(x, y, button = 1) {
        await mouse.move(x, y);
        if (button > 3) mouse.wheel(button === 4 ? -1 : 1);
        else mouse.click(["left", "middle", "right"][button - 1]);
      },
      /** A terminal, which takes its title from what is written to a FIFO. */
      async open() {
        const fifo = `${me.home}/title-${opened++}`;
        await must(["mkfifo", fifo]);
        const terminal = me.launch([
          "weston-terminal",
          `--shell=${me.script(`relay-${opened}`, `exec cat <>${fifo}`)}`,
        ]);
        await until(async () => (await ipc.message("-t", "get_tree")).includes(`"pid": ${terminal.pid},`));
        return {
          retitle: (title) => must(["tee", fifo], { input: `\x1b]2;${title}\x07` }),
          urge: () => screen.command(`[pid=${terminal.pid}] urgent enable`),
          fillScreen: () => screen.command(`[pid=${terminal.pid}] fullscreen enable`),
          close: () => terminal.stop(),
        };
      },
    };
  },
};
