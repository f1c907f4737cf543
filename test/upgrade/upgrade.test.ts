// What worked with release 0.1 gives the same results, beside that release itself.
import { describe, expect, test } from "bun:test";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { Picture } from "../support/picture.ts";
import { asleep, must, OSD, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";
import { HAS_HISTORY, released } from "./released.ts";

const stored = (name) => readFileSync(`${import.meta.dir}/0.1/${name}`, "utf8");
const LINES = stored("lines.txt").match(/^[^#\n].*/gm);

async function userOf(executable, env) {
  const me = user({ P: "--png=out.png --screen=640x360", C: ".config/osd/config.toml", ...env });
  for (const name of ["osd", "osd_cat", "xob", "wob", "brt"]) symlinkSync(executable, `${me.home}/bin/${name}`);
  me.file(me.env.C, stored("config.toml"));
  me.file("osdServer.config", stored("osdServer.config"));
  me.file("fan", "100\n");
  device(me, "leds/lamp", 40, 100);
  device(me, "backlight/panel", 50, 100);
  await must(["convert", "-size", "40x30", "xc:#0000ff", "-strip", `${me.home}/dot.png`]);
  // Other programs would reach the machine's own backlight.
  for (const program of ["brightnessctl", "light"]) me.script(program, "exit 1");
  return me;
}

describe.skipIf(!HAS_HISTORY)("as in 0.1", () => {
  test.each(LINES)("%s", async (line) => {
    const outcome = async (executable) => {
      const me = await userOf(executable);
      const { status, stdout, stderr } = await me.shell(line);
      const files = readdirSync(me.home).filter((name) => name.endsWith(".png") && name !== "dot.png");
      const pictures = await Promise.all(files.sort().map((name) => Picture.load(`${me.home}/${name}`)));
      return { status, stdout, complaints: stderr.split("\n").length - 1, files, pictures };
    };
    const [then, now] = await Promise.all([released().then(outcome), outcome(OSD)]);
    const changed = now.pictures.map((picture, index) => picture.differences(then.pictures[index], 1));
    expect({ ...now, pictures: changed }).toEqual({ ...then, pictures: then.files.map(() => 0) });
    expect(then.status !== 0).toBe(/nowhere|--max 0/.test(line));
  });

  test.each([
    ["our rules", "", 5],
    ["a Ghosd file", "-c osdServer.config", 3],
  ])("%s show messages in the same places", async (_, options, count) => {
    const show = async (executable, arrived) => {
      const screen = await xvfb();
      const me = await userOf(executable, screen.env);
      const server = me.launch(["sh", "-c", `exec osd serve --socket socket ${options}`]);
      await until(() => readdirSync(me.home).includes("socket"));
      const messages = "an error\\n<b>rich</b>\\ncorner\\npicture\\nanything else\\n";
      expectSuccess(await me.shell(`printf '${messages}' | osd send --s socket`));
      await arrived(screen);
      return screen.restingPicture(server);
    };
    const windows = async (screen) => (await screen.ask("QueryTree", screen.root)).children.length;
    const then = await show(await released(), (screen) => until(async () => (await windows(screen)) >= count));
    await show(OSD, (screen) => screen.matches(then));
  });

  test("installed over it while its bar and notifier run, the next press and message work", async () => {
    const screen = await xvfb();
    const me = user(screen.env);
    me.env.PATH = `${me.home}/.local/bin:${me.env.PATH}`;
    me.file(
      ".config/osd/config.toml",
      '[default]\ninherit = "card"\ntimeout = 0\n[notice]\ninherit = "notice"\ntimeout = 0',
    );
    const level = device(me, "backlight/panel", 50, 100);
    expectSuccess(await me.shell(`${await released()} install && osd brt keyboard_up 2>&- || osd send Before`));
    await screen.until((picture) => picture.bands().length === 2);
    const [oldBar] = me.processes(/ bar /);
    await asleep(oldBar.pid);

    expectSuccess(await me.shell(`${OSD} install && osd brt brightness_up && osd send After`));
    expect(level()).toBe(55);
    await until(() => me.processes(/ bar /).every(({ pid }) => pid !== oldBar.pid), "the old bar's end");
    expect(me.processes(/ bar /)).toHaveLength(1);
    expect(me.processes(/ serve/)).toHaveLength(1);
    const card = (picture) => picture.bands().find(({ y }) => y > 500);
    const after = await screen.until((picture) => picture.bands().length >= 2 && card(picture)?.width < 400);
    expectSuccess(await me.shell("osd send Again"));
    await screen.until((picture) => picture.bands().length > after.bands().length);
  });
});
