import { appendFileSync, chmodSync, chownSync, readdirSync } from "node:fs";
import { outputCapture } from "./output-capture.ts";
import { Picture, WALLPAPER } from "./picture.ts";
import { AS_ROOT, defer, must, NOBODY, put, run, scratch, start, UNPRIVILEGED, until } from "./process.ts";
import { Screen } from "./screen.ts";
import { virtualPointer } from "./virtual-pointer.ts";

export const LOCK_COLOR = 0x800080;

class Sway extends Screen {
  async shot(output, ...flags) {
    if (this.capture) return this.capture();
    const { bytes, status } = await run(["grim", "-t", "ppm", ...flags, ...(output ? ["-o", output] : []), "-"], {
      env: this.toolEnv,
    });
    // grim fails while an output is changing.
    return status === 0 ? Picture.fromPpm(bytes) : new Picture(1, 1, new Uint32Array(1));
  }

  command(text) {
    return must(["swaymsg", "--", text], { env: this.toolEnv });
  }

  /** Plugs in a mouse, which headless sway lacks. Places are in the compositor's units, over all outputs. */
  async mouse() {
    const device = virtualPointer(this.env.WAYLAND_DISPLAY);
    return {
      ...device,
      move: async (x, y) =>
        device.move(x, y, JSON.parse(await must(["swaymsg", "-t", "get_tree"], { env: this.toolEnv })).rect),
    };
  }

  /** Starts swaylock, and resolves to it once the screen is `LOCK_COLOR`. `stop("SIGUSR1")` unlocks. */
  async lock() {
    const locker = start(["swaylock", "-c", LOCK_COLOR.toString(16)], { env: this.toolEnv });
    await this.until((picture) => picture.count(LOCK_COLOR) > picture.pixels.length / 2, "swaylock");
    return locker;
  }

  /** The part of the first output that sway gives to windows. */
  async freeArea() {
    return JSON.parse(await must(["swaymsg", "-t", "get_workspaces"], { env: this.toolEnv }))[0].rect;
  }

  /** Starts a plain swaybar, and resolves to its place once it shows. */
  async addBar(edge, color) {
    const colors = `colors {\n background #${color.toString(16)}\n }`;
    appendFileSync(this.config, `bar {\n position ${edge}\n height 30\n workspace_buttons no\n ${colors}\n}\n`);
    await this.command("reload");
    const whole = (picture) => picture.at(0, 360) === WALLPAPER && picture.bounds(color);
    return (await this.until(whole, "swaybar")).bounds(color);
  }

  /** With `debug`: the namespace of each layer surface that has been asked for, but for the wallpaper's. */
  layerSurfaces() {
    const requests = [...this.server.stderr.matchAll(/get_layer_surface\(.*"(.*)"\)/g)];
    return requests.map(([, namespace]) => namespace).filter((namespace) => namespace !== "wallpaper");
  }

  /** A second monitor to the right of the first, each half as wide as the screen was. */
  async split() {
    await this.command("output HEADLESS-1 resolution 640x720 position 0 0; create_output");
    await this.command("output HEADLESS-2 resolution 640x720 position 640 0");
    await this.until((picture) => picture.width === 1280 && !picture.bounds(), "two outputs");
  }
}

function privateRuntimeFolder() {
  const folder = scratch();
  if (AS_ROOT) chownSync(folder, NOBODY, NOBODY);
  chmodSync(folder, 0o700);
  return folder;
}

const socketIn = (folder, pattern) => readdirSync(folder).find((name) => pattern.test(name));

/** `inside` another sway, its outputs are windows there, and closing one unplugs it. With `raw`, screenshots are the first output's own pixels. */
export async function sway({
  size = "1280x720",
  scale = 1,
  debug = false,
  inside,
  raw = false,
  xwayland = false,
} = {}) {
  const folder = privateRuntimeFolder();
  const file = put(
    `${folder}/config`,
    `xwayland ${xwayland ? "enable" : "disable"}\ndefault_border none\noutput * resolution ${size} scale ${scale} bg #204060 solid_color\n`,
  );
  const headless = {
    WLR_BACKENDS: inside ? "wayland" : "headless",
    ...inside?.env,
    WLR_RENDERER: "pixman",
    WLR_LIBINPUT_NO_DEVICES: "1",
  };
  // sway refuses to run as root.
  const server = start([...UNPRIVILEGED, "sway", "-c", file], {
    env: {
      PATH: process.env.PATH,
      HOME: folder,
      XDG_RUNTIME_DIR: folder,
      ...headless,
      ...(debug && { WAYLAND_DEBUG: "server" }),
    },
  });
  defer(() => server.stop("SIGTERM"));
  const ipc = await until(
    () => socketIn(folder, /^wayland-\d+$/) && socketIn(folder, /^sway-ipc/),
    () => `sway: ${server.stderr}`,
  );
  const env = { WAYLAND_DISPLAY: `${folder}/${socketIn(folder, /^wayland-\d+$/)}` };
  const toolEnv = { PATH: process.env.PATH, XDG_RUNTIME_DIR: folder, SWAYSOCK: `${folder}/${ipc}`, ...env };
  const screen = Object.assign(new Sway(), { server, env, toolEnv, config: file });
  if (raw) screen.capture = outputCapture(env.WAYLAND_DISPLAY);
  await screen.cleared();
  return screen;
}

/** A compositor with no layer shell. */
export async function weston() {
  const folder = scratch();
  chmodSync(folder, 0o700);
  const env = { PATH: process.env.PATH, XDG_RUNTIME_DIR: folder };
  const server = start(
    ["weston", "--backend=headless-backend.so", "--shell=kiosk-shell.so", "--socket=weston", "--no-config"],
    { env },
  );
  await until(
    () => socketIn(folder, /^weston$/),
    () => `weston: ${server.stderr}`,
  );
  return { env: { WAYLAND_DISPLAY: `${folder}/weston` } };
}
