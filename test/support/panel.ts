// Starting a panel, and telling what it shows by comparing the screen with a panel of fixed text.
import { expectSuccess } from "./expect.ts";
import { Picture } from "./picture.ts";
import { BUN, ROOT, until } from "./process.ts";
import { user } from "./user.ts";
import { xvfb } from "./xvfb.ts";

export const [BACK, GREEN, RED, BLUE] = [0x101010, 0x00ff00, 0xff0000, 0x0000ff];
export const HEIGHT = 30;

/** JSON, which is YAML too. */
export const panelFile = (me, settings, name = "panel.yml") =>
  me.file(name, JSON.stringify({ position: "top", background: "#101010", ...settings }, null, 1));

export const startPanel = (me, settings, options) => me.start(["panel", "-c", panelFile(me, settings)], options);

/** What `--png` draws of a file, or of settings. */
export async function drawn(me, source, { size = `1280x${HEIGHT}`, quiet = true, env } = {}) {
  const file = typeof source === "string" ? source : panelFile(me, source, "drawn.yml");
  const result = await me.run(["panel", "-c", file, "--png", "drawn.png", "--screen", size], { env });
  if (quiet) expectSuccess(result);
  return Object.assign(await Picture.load(`${me.home}/drawn.png`), { stderr: result.stderr });
}

/** Waits until a strip of the screen is what these settings draw. */
export async function shows(screen, me, settings, { x = 0, y = 0, width = 1280 } = {}) {
  const expected = await drawn(me, settings, { size: `${width}x${HEIGHT}` });
  const strip = { x, y, width, height: HEIGHT };
  return screen.until((picture) => picture.crop(strip).differences(expected) === 0, JSON.stringify(settings));
}

export const middle = ({ x, y, width, height }) => [x + (width >> 1), y + (height >> 1)];

export const clickOn =
  (screen) =>
  (x, y, button = 1) =>
    screen.tool("xdotool", "mousemove", String(x), String(y), "click", "--delay", "0", String(button));

/** An X server with no window manager. */
export async function bareDesktop() {
  const screen = await xvfb();
  const me = user({ ...screen.env, LANG: "C.UTF-8" });
  return { screen, me, click: clickOn(screen), shows: (settings, where) => shows(screen, me, settings, where) };
}

/** Runs components with no display. `reads` waits until they have these texts. `prefix` goes before the command. */
export function runComponents(me, left, prefix = []) {
  const program = me.launch([
    ...prefix,
    BUN,
    `${ROOT}/test/support/panel-texts.ts`,
    panelFile(me, { left }, "texts.yml"),
  ]);
  const last = () => program.stdout.split("\n").at(-2);
  const reads = (...texts) =>
    until(
      () => last() === JSON.stringify(texts),
      () => `${JSON.stringify(texts)}, not ${last()} ${program.stderr}`,
    );
  return Object.assign(program, { reads, texts: async () => JSON.parse(await until(last, () => program.stderr)) });
}
