// Writes a screenshot of sway with `osd daemon --all` to the file that it is given, for the README.
import { sessionBus } from "./bus.ts";
import { asleep, cleanUp, must, OSD, put, scratch, until } from "./process.ts";
import { pulseAudio } from "./sound.ts";
import { user } from "./user.ts";
import { sway } from "./wayland.ts";

const SCRIPT = `printf '\\033[?25l$ osd themes\\n'; ${OSD} themes | cut -c1-70; exec sleep 600`;

try {
  const screen = await sway({ xwayland: true });
  const folder = scratch();
  const gradient = ["-sparse-color", "barycentric", "0,0 #2b4a7a %w,%h #d9a086"];
  await must(["convert", "-size", "1280x720", "xc:", ...gradient, "-depth", "8", `${folder}/wallpaper.png`]);
  await screen.command(`output * bg ${folder}/wallpaper.png fill; default_floating_border none`);
  await screen.command('for_window [class="XTerm"] "floating enable, border none, move position 70 90"');
  const me = user({ ...screen.env, SWAYSOCK: screen.toolEnv.SWAYSOCK, LC_ALL: "C.UTF-8" });
  await sessionBus(me);
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 60%");
  for (const [name, value] of Object.entries({ type: "Battery", capacity: 82, status: "Charging" }))
    me.file(`sys/class/power_supply/BAT0/${name}`, `${value}\n`);
  me.file(".config/osd/config.toml", "timeout = 0\n");
  const terminal = `xterm -T Terminal -fa Monospace -fs 11 -geometry 72x15 -b 14 -bg '#1b1d24' -fg '#d8dee9'`;
  const script = put(`${folder}/terminal`, `#!/bin/sh\n${SCRIPT}\n`, 0o755);
  await screen.command(`exec ${terminal} -e ${script}`);
  await until(async () => (await must(["swaymsg", "-t", "get_tree"], { env: screen.toolEnv })).includes("XTerm"));
  const daemon = me.start(["daemon", "--all"]);
  await asleep(daemon.pid);
  await me.shell("notify-send -t 0 -i folder 'Backup finished' '<b>1,204 files</b> were copied.'");
  await must(["wtype", "-s", "200", "-k", "XF86AudioRaiseVolume"], { env: screen.toolEnv });
  await until(async () => (await me.shell("pactl get-sink-volume a")).stdout.includes("65%"));
  await asleep(daemon.pid);
  await must(["grim", "-l", "9", process.argv[2]], { env: screen.toolEnv });
} finally {
  await cleanUp();
}
