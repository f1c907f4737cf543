// Command lines and stored files give what they gave, beside the releases themselves.
import { describe, expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { spelt } from "../../lib/settings/read.ts";
import { FILE_KEYS } from "../../lib/settings/settings.ts";
import { sessionBus } from "../support/bus.ts";
import { Picture } from "../support/picture.ts";
import { CORPUS, OSD, until } from "../support/process.ts";
import { xvfb } from "../support/xvfb.ts";
import { HAS_HISTORY, RELEASES, released, stored, userOf } from "./released.ts";

async function outcome(executable, version, line) {
  const me = await userOf(executable, version);
  const { status, stdout, stderr } = await me.shell(line);
  const files = readdirSync(me.home).filter((name) => name.endsWith(".png") && name !== "dot.png");
  const pictures = await Promise.all(files.sort().map((name) => Picture.load(`${me.home}/${name}`)));
  // The wording of a complaint may improve, and a check may add advice.
  const complaints = line.includes("config check") ? 0 : stderr.split("\n").length - 1;
  return { status, stdout, complaints, files, pictures };
}

/** Runs a line with the files of `version`, on that release, on each later one and on today's. */
async function expectSame(version, line) {
  const now = await outcome(OSD, version, line);
  for (const each of RELEASES.slice(RELEASES.indexOf(version))) {
    const then = await outcome((await released(each)).osd, version, line);
    const changed = now.pictures.map((picture, index) => picture.differences(then.pictures[index] ?? {}));
    expect({ ...now, pictures: changed, as: each }).toEqual({ ...then, pictures: then.files.map(() => 0), as: each });
    expect(then.pictures.filter((picture) => !picture.bounds())).toEqual([]);
    expect(then.status !== 0).toBe(/nowhere|--max 0/.test(line));
  }
}

describe.skipIf(!HAS_HISTORY)("as before", () => {
  const lines = RELEASES.flatMap((version) =>
    stored(version, "lines.txt")
      .match(/^[^#\n].*/gm)
      .map((line) => [version, line]),
  );
  test.each(lines)("%s: %s", (version, line) => expectSame(version, line));

  test("a style may have the name of a key or section that came later", async () => {
    const old = /^(monitor|animate|step|limit|min|exponent|unmute|player|process|commands|controls|rules)$/;
    const later = Object.keys(FILE_KEYS).filter((key) => !old.test(key));
    const names = [...new Set([...later.map(spelt), "daemon", "keys", "theme", "colors", "watch", "battery"])];
    const tables = names.map((name, at) => `[${name}]\\nthickness = ${at + 10}\\n`).join("");
    const draw = `for style in ${names.join(" ")}; do echo 50 | osd bar -qs $style --png $style.png --screen 160x120; done`;
    await expectSame("0.1", `printf '${tables}' > $C; ${draw}`);
  });

  const corpus = (folder, pattern) =>
    CORPUS
      ? readdirSync(`${CORPUS}/${folder}`).flatMap((name) => (pattern.test(name) ? `${CORPUS}/${folder}/${name}` : []))
      : [];
  // A clock would turn between two pictures.
  for (const file of corpus("panel", /^(?!.*(clock|full)).*\.(yml|json)$/))
    test(`${file} draws the same`, () => expectSame("0.2", `osd panel -c ${file} --png out.png --screen 640x60`));

  /** The picture of a notifier once `send` has put `count` things on screen. */
  async function notifierPicture(executable, version, options, send, arrived) {
    const screen = await xvfb();
    const me = await userOf(executable, version, screen.env);
    await sessionBus(me);
    const server = me.launch(["sh", "-c", `exec osd serve --socket socket ${options}`]);
    await until(() => readdirSync(me.home).includes("socket"));
    expect((await me.shell(send)).status).toBe(0);
    await arrived(screen);
    return screen.restingPicture(server);
  }

  const MESSAGES = "printf 'an error\\n<b>rich</b>\\ncorner\\npicture\\nanything else\\n' | osd send --s socket";
  const NOTIFICATIONS = `until notify-send -a Spotify Dropped 2>&-; do :; done
    notify-send -c device.added Headset 'is <b>here</b>' && notify-send -u critical -i $HOME/dot.png Fire 'Get out' &&
    notify-send -h int:value:65 -h string:bgcolor:#003300 Volume && osd send --socket socket A message`;
  test.each([
    ["0.1", "messages by our rules", "", MESSAGES, 5],
    ["0.1", "messages by a Ghosd file", "-c osdServer.config", MESSAGES, 3],
    ["0.2", "notifications", "--dbus", NOTIFICATIONS, 4],
  ])("%s: %s stand in the same places", async (version, _, options, send, count) => {
    const windows = async (screen) => (await screen.ask("QueryTree", screen.root)).children.length;
    const allShown = (screen) => until(async () => (await windows(screen)) >= count);
    const then = await notifierPicture((await released(version)).osd, version, options, send, allShown);
    await notifierPicture(OSD, version, options, send, (screen) => screen.matches(then));
  });
});
