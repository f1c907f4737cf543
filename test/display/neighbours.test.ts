// Panels and screen lockers, from one table on both displays.
import { describe, expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { GREEN, probeStyle } from "../support/probe-style.ts";
import { asleep, must, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { LOCK_COLOR, sway } from "../support/wayland.ts";
import { BAR_COLOR, i3, lock, picom } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const DESKTOPS = {
  X11: {
    async withBar(edge) {
      const screen = await xvfb();
      await i3(screen, { bar: edge });
      return screen;
    },
    async lockable() {
      const screen = await xvfb();
      await picom(screen);
      return { screen, lock: () => lock(screen), lockColor: 0, unlock: "SIGTERM" };
    },
  },
  Wayland: {
    async withBar(edge) {
      const screen = await sway();
      await screen.addBar(edge, BAR_COLOR);
      return screen;
    },
    async lockable() {
      const screen = await sway();
      return { screen, lock: () => screen.lock(), lockColor: LOCK_COLOR, unlock: "SIGUSR1" };
    },
  },
};

describe.each(Object.entries(DESKTOPS))("%s", (_, desktop) => {
  test.each(["top", "bottom"])(
    "a panel at the %s is left clear, but not by older tools or an exact place",
    async (edge) => {
      const screen = await desktop.withBar(edge);
      const panel = (await screen.shot()).bounds(BAR_COLOR).height;
      const me = user(screen.env);
      const [top, side] = [edge === "top", edge === "top" ? 0 : 1];
      const config = me.file("probe.cfg", probeStyle(`anchor = "${edge}";`));
      const placed = me.file("placed.cfg", probeStyle().replace("y = { relative = 0.5", `y = { relative = ${side}`));
      const ticks = ["-d0", "-p", edge, "-b", "percentage", "-P100", "-O0", "-c", "#00ff00", "-f", "Sans 20"];
      const green = ["-t0", "--background", "#00ff00", "--radius", "0", "x"];
      /** From the edge of the screen. */
      const gapIn = (picture) => {
        const { y, height } = picture.bounds(GREEN) ?? {};
        return top ? y : 720 - y - height;
      };
      const gapOf = async (words) => {
        const program = me.start(words, { input: "100\n" });
        await screen.until((picture) => picture.bounds(GREEN));
        await asleep(program.pid);
        const gap = gapIn(await screen.shot());
        await program.stop();
        await screen.until((picture) => !picture.bounds(GREEN));
        return gap;
      };
      const older = await gapOf(["osd_cat", ...ticks]);
      expect(older).toBeLessThan(panel);
      expect({
        cat: await gapOf(["cat", ...ticks]),
        show: await gapOf(["show", "-p", edge, ...green]),
        bar: await gapOf(["bar", "-t0", "-c", config]),
        xob: await gapOf(["xob", "-t0", "-c", config]),
        placed: await gapOf(["bar", "-t0", "-c", placed]),
        geometry: await gapOf(["show", "--geometry", `200x100+0${top ? "+" : "-"}0`, ...green]),
      }).toEqual({ cat: older + panel, show: panel, bar: panel, xob: 0, placed: 0, geometry: 0 });

      await must(["convert", "-size", "40x40", "xc:#00ff00", `${me.home}/green.png`]);
      const y = top ? 1 : -1;
      me.file(
        ".config/osd/config.toml",
        `rules = [
  { keywords = "plain", style = "green", position = "${edge}" },
  { keywords = "card", style = "green", x = 0, y = ${y} },
  { keywords = "image", image = "${me.home}/green.png", x = -1, y = ${y}, timeout = 0 },
]
green = { inherit = "card", timeout = 0, margin = 0, border = 0, radius = 0, color.normal.bg = "#00ff00" }
`,
      );
      for (const word of ["card", "plain", "image"]) expectSuccess(await me.run(["send", word]));
      const noticeGaps = (picture) =>
        [0, 440, 880].map((x) => gapIn(picture.crop({ x, y: 0, width: 400, height: 720 })));
      await screen.until((picture) => Bun.deepEquals(noticeGaps(picture), [1, panel, 1]), noticeGaps);
    },
  );

  test("words from before a lock and after it are not seen until it ends, and a level loses its label", async () => {
    const { screen, lock, lockColor, unlock } = await desktop.lockable();
    const me = user(screen.env);
    const [RED, YELLOW, CYAN] = [0xff0000, 0xffff00, 0x00ffff];
    const style = probeStyle('font = "Sans Bold 30";').replace('fg = "#00ff00";', 'fg = "#00ff00"; text = "#00ffff";');
    const seen = (picture) => [RED, YELLOW, CYAN].filter((color) => picture.count(color) > 0).length;
    const before = [
      me.start(["cat", "-d0", "-c", "red"], { input: "Code 1234\n" }),
      me.start(["bar", "-t0", "-c", me.file("probe.cfg", style)], { input: "50 -- Secret song\n" }),
    ];
    await screen.until((picture) => seen(picture) === 2);
    const locker = await lock();
    await screen.until((picture) => seen(picture) === 0);
    const after = me.start(["show", "-t0", "-p", "bottom", "-c", "yellow", "5678"]);
    for (const program of [...before, after]) await asleep(program.pid);
    const locked = await screen.shot();
    expect([...locked.colors()].filter((color) => ![lockColor, GREEN, 0].includes(color))).toEqual([]);
    await locker.stop(unlock);
    await screen.until((picture) => seen(picture) === 3);
  });
});

test("on Wayland, text gives way to a panel that comes later, and another session's locker or a script of a like name hides nothing", async () => {
  const [screen, other] = [await sway(), await sway()];
  await other.lock();
  const me = user(screen.env);
  const script = me.launch([me.script("swaylock-idle", "echo up; read line")]);
  await until(() => script.stdout);
  me.start(["show", "-t0", "-p", "bottom", "--background", "#00ff00", "--radius", "0", "x"]);
  const { y } = (await screen.until((picture) => picture.bounds(GREEN))).bounds(GREEN);
  const { height } = await screen.addBar("bottom", BAR_COLOR);
  await screen.until((picture) => picture.bounds(GREEN)?.y === y - height);
});
