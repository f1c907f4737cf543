// Plays the desktop's volume-change sound.
import { dconfString } from "../formats/dconf.ts";
import { bytesOf, sectionsOf, textOf, valueIn } from "../image/desktop-files.ts";
import { attemptAsync } from "../system/error.ts";
import { status } from "../system/files.ts";
import { configHomes, env } from "../system/paths.ts";
import { run } from "../system/run.ts";
import { findProgram } from "../system/spawn.ts";

const SOUND = "audio-volume-change";
const FALLBACK_THEME = "freedesktop";
const MAX_THEMES = 16;
const PLAY_TIMEOUT_MS = 3000;
/** Each with its option that names a device. */
const PLAYERS = [
  ["paplay", "--device"],
  ["pw-play", "--target"],
] as const;

const iniValue = (path: string, section: string, key: string): string | undefined =>
  valueIn(sectionsOf(textOf(path)).get(section), key);

function chosenTheme(): string | undefined {
  const named = configHomes().flatMap((home) => [
    iniValue(`${home}/gtk-3.0/settings.ini`, "Settings", "gtk-sound-theme-name"),
    dconfString(bytesOf(`${home}/dconf/user`), "/org/gnome/desktop/sound/theme-name"),
    iniValue(`${home}/kdeglobals`, "Sounds", "Theme"),
  ]);
  return named.find(Boolean);
}

/** Looks in the user's theme, then in those that it inherits from. A theme turns a sound off by a `.disabled` file. */
function findSound(): string | undefined {
  const own = env("XDG_DATA_HOME") ?? `${env("HOME")}/.local/share`;
  const folders = [own, ...(env("XDG_DATA_DIRS") ?? "/usr/local/share:/usr/share").split(":")];
  const placesOf = (theme: string): string[] => folders.map((folder) => `${folder}/sounds/${theme}`);
  const themes = new Set([chosenTheme() ?? FALLBACK_THEME]);
  for (const theme of themes)
    for (const place of themes.size < MAX_THEMES ? placesOf(theme) : [])
      for (const parent of iniValue(`${place}/index.theme`, "Sound Theme", "Inherits")?.split(",") ?? [])
        themes.add(parent.trim());
  const file = [...themes, FALLBACK_THEME]
    .flatMap(placesOf)
    .flatMap((place) => [`${place}/stereo`, place])
    .flatMap((folder) => ["disabled", "oga", "ogg", "wav"].map((ending) => `${folder}/${SOUND}.${ending}`))
    .find((path) => status(path)?.kind === "file");
  return file?.endsWith(".disabled") ? undefined : file;
}

let playing = false;

/** Does nothing while the last one still plays. A failure never fails the press. */
export async function playFeedback(device: string | undefined): Promise<void> {
  if (playing) return;
  const [file, player] = [findSound(), PLAYERS.find(([name]) => findProgram(name))];
  if (!file || !player) return;
  const [program, option] = player;
  playing = true;
  await attemptAsync(() => run([program, ...(device ? [`${option}=${device}`] : []), file], PLAY_TIMEOUT_MS));
  playing = false;
}
