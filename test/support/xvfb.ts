import { connect, createServer } from "node:net";
import x11 from "x11";
import { Picture } from "./picture.ts";
import { defer, must, scratch, start, until } from "./process.ts";
import { Screen } from "./screen.ts";

const Z_PIXMAP = 2;

class Xvfb extends Screen {
  /** A request from our own connection, as a promise. */
  ask(request, ...args) {
    return new Promise((resolve, reject) =>
      this.client[request](...args, (error, reply) => (error ? reject(error) : resolve(reply))),
    );
  }

  atom(name) {
    return this.ask("InternAtom", false, name);
  }

  /** A window's property as bytes; empty when it has none. */
  async property(window, name) {
    return (await this.ask("GetProperty", 0, window, await this.atom(name), 0, 0, 65536)).data;
  }

  /** The same as 32-bit numbers. */
  async words(window, name) {
    return [...new Uint32Array(new Uint8Array(await this.property(window, name)).buffer)];
  }

  /** One request, so a picture is never torn between two of another client's. */
  async shot() {
    const { width, height } = await this.ask("GetGeometry", this.root);
    const { data, depth } = await this.ask("GetImage", Z_PIXMAP, this.root, 0, 0, width, height, 0xffffffff);
    const bytes = new Uint8Array(data).buffer;
    const from565 = (pixel) => ((pixel >> 11) << 19) | (((pixel >> 5) & 63) << 10) | ((pixel & 31) << 3);
    const pixels =
      depth === 16
        ? Uint32Array.from(new Uint16Array(bytes), from565)
        : new Uint32Array(bytes).map((pixel) => pixel & 0xffffff);
    return new Picture(width, height, pixels);
  }

  tool(...argv) {
    return must(argv, { env: { PATH: process.env.PATH, ...this.env } });
  }

  /** Two monitors side by side: LEFT, and RIGHT, which is the primary one. */
  async split() {
    await this.tool("xrandr", "--setmonitor", "LEFT", "640/160x720/180+0+0", "screen");
    await this.tool("xrandr", "--setmonitor", "*RIGHT", "640/160x720/180+640+0", "none");
  }

  async composite() {
    const compositor = start(["xcompmgr"], { env: { PATH: process.env.PATH, ...this.env } });
    const selection = await this.atom("_NET_WM_CM_S0");
    await until(() => this.ask("GetSelectionOwner", selection), "xcompmgr");
    return compositor;
  }

  /** An application's window. */
  async window({ x, y, width, height }, backgroundPixel, eventMask = 0, overrideRedirect = 0) {
    const id = this.client.AllocID();
    this.client.CreateWindow(id, this.root, x, y, width, height, 0, 0, 0, 0, {
      backgroundPixel,
      eventMask,
      overrideRedirect,
    });
    this.client.MapWindow(id);
    await this.ask("GetInputFocus");
    return id;
  }

  /** Asks the window manager for states such as "FULLSCREEN". */
  async setStates(window, ...states) {
    const atoms = await Promise.all(states.map((state) => this.atom(`_NET_WM_STATE_${state}`)));
    const message = new Uint32Array(8);
    message.set([33 | (32 << 8), window, await this.atom("_NET_WM_STATE"), 1, ...atoms]);
    this.client.SendEvent(this.root, 0, 0x180000, Buffer.from(message.buffer));
  }

  /** Loads X resources, as `xrdb -merge` does. */
  merge(input, ...args) {
    return must(["xrdb", "-nocpp", ...args, "-merge"], { env: { PATH: process.env.PATH, ...this.env }, input });
  }

  /** A way to this server by TCP on a loopback address. `tap` may change or watch what its clients send. */
  async relay(host = "127.0.0.1", tap = (data) => data) {
    const relay = createServer((client) => {
      const server = connect(`/tmp/.X11-unix/X${this.env.DISPLAY.slice(1)}`);
      client.on("data", (data) => server.write(tap(data, server)));
      client.on("close", () => server.destroy());
      server.on("data", (data) => client.write(data));
      server.on("close", () => client.end());
      for (const socket of [client, server]) socket.on("error", () => undefined);
      defer(() => server.destroy());
    });
    await new Promise((resolve) => relay.listen(0, host, resolve));
    defer(() => relay.close());
    return `${host}:${relay.address().port - 6000}`;
  }

  async setWallpaper() {
    const { client, root } = this;
    const [pixmap, gc] = [client.AllocID(), client.AllocID()];
    client.CreatePixmap(pixmap, root, this.depth, 1, 1);
    client.CreateGC(gc, pixmap, { foreground: this.depth === 16 ? 0x220c : 0x204060 });
    client.PolyFillRectangle(pixmap, gc, [0, 0, 1, 1]);
    client.ChangeWindowAttributes(root, { backgroundPixmap: pixmap });
    client.ClearArea(root, 0, 0, 0, 0, 0);
    // Where a compositor looks for the wallpaper.
    client.ChangeProperty(0, root, await this.atom("_XROOTPMAP_ID"), 20, 32, [pixmap]);
    await this.ask("GetInputFocus");
  }
}

/** `cookie` makes the server demand it. */
export async function xvfb({ size = "1280x720", depth = 24, args = [], cookie } = {}) {
  const folder = scratch();
  const authority = `${folder}/authority`;
  if (cookie) await must(["xauth", "-f", authority, "add", ":0", ".", cookie]);
  const flags = [
    "-noreset",
    "-nolisten",
    "tcp",
    "-nocursor",
    "-displayfd",
    "1",
    "-fbdir",
    folder,
    ...(cookie ? ["-auth", authority] : []),
  ];
  const server = start(["Xvfb", "-screen", "0", `${size}x${depth}`, ...flags, ...args]);
  defer(() => server.kill("SIGCONT") && server.stop("SIGTERM"));
  const display = `:${await until(
    () => /^(\d+)\n/.exec(server.stdout)?.[1],
    () => `Xvfb: ${server.stderr}`,
  )}`;
  // The x11 package keeps one table of atoms for all connections, which is wrong from the second server on.
  const auth = cookie
    ? { name: "MIT-MAGIC-COOKIE-1", data: Buffer.from(cookie, "hex").toString("latin1") }
    : { name: "", data: "" };
  const connection = await new Promise((resolve, reject) => {
    x11
      .createClient({ display, auth, shm: false }, (error, made) => (error ? reject(error) : resolve(made)))
      .on("error", () => undefined);
  });
  const { client } = connection;
  client.atoms = {};
  defer(() => client.terminate());
  const screen = Object.assign(new Xvfb(), {
    server,
    client,
    depth,
    root: connection.screen[0].root,
    env: { DISPLAY: display },
    frameBuffer: `${folder}/Xvfb_screen0`,
  });
  await screen.setWallpaper();
  return screen;
}
