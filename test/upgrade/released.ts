// Earlier releases, each built once from this repository's history and kept in dist/releases.
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { device } from "../support/keys.ts";
import { BUN, must, ROOT } from "../support/process.ts";
import { user } from "../support/user.ts";

const COMMITS = { 0.1: "47047ad", 0.2: "c3b379d" };

/** Oldest first. */
export const RELEASES = Object.keys(COMMITS);
export const HAS_HISTORY = Object.values(COMMITS).every(
  (commit) => Bun.spawnSync(["git", "cat-file", "-e", commit], { cwd: ROOT }).success,
);
if (!HAS_HISTORY) console.log("This is no full clone, so the tests beside earlier releases are skipped");

/** Test files run side by side, so this runs under a lock. The executable is the last thing to appear. */
const BUILD = `test -e "$1/dist/osd" && exit
rm -rf "$1" && mkdir "$1" && git archive "$0" | tar -xC "$1" --exclude=test --exclude=docs --exclude=.biome.jsonc &&
ln -s "$PWD/node_modules" "$1/node_modules" && cd "$1" && "$2" build.ts`;

/** The release's source folder and executable. */
export async function released(version) {
  const tree = `${ROOT}/dist/releases/${COMMITS[version]}`;
  const osd = `${tree}/dist/osd`;
  if (!existsSync(osd)) {
    mkdirSync(`${ROOT}/dist/releases`, { recursive: true });
    await must(["flock", `${tree}.lock`, "sh", "-c", BUILD, COMMITS[version], tree, BUN], { cwd: ROOT });
  }
  return { tree, osd };
}

/** A file as a user of that release wrote it. */
export const stored = (version, name) => readFileSync(`${import.meta.dir}/${version}/${name}`, "utf8");

/** Someone who runs `executable` with the files that they wrote for `version`. */
export async function userOf(executable, version, env) {
  const me = user({ P: "--png=out.png --screen=640x360", C: ".config/osd/config.toml", LC_ALL: "C.UTF-8", ...env });
  for (const name of ["osd", "osd_cat", "xob", "wob", "brt"]) symlinkSync(executable, `${me.home}/bin/${name}`);
  me.file(me.env.C, stored(version, "config.toml"));
  me.file("osdServer.config", stored("0.1", "osdServer.config"));
  for (const name of ["panel.yml", "panel.toml"]) me.file(name, stored("0.2", name));
  me.file("fan", "100\n");
  me.file("dot.png", readFileSync(`${import.meta.dir}/0.1/dot.png`));
  device(me, "leds/lamp", 40, 100);
  device(me, "leds/input3::numlock", 1, 1);
  device(me, "leds/white::kbd_backlight", 1, 3);
  device(me, "backlight/panel", 50, 100);
  for (const [name, value] of Object.entries({ type: "Battery", status: "Discharging", capacity: 40 }))
    me.file(`sys/class/power_supply/BAT0/${name}`, `${value}\n`);
  // Other programs would reach the machine's own backlight.
  for (const program of ["brightnessctl", "light", "ddcutil"]) me.script(program, "exit 1");
  return me;
}
