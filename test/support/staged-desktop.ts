// Runs its arguments on a desktop with something for a panel to show, for the gallery.
import { cleanUp, must, until } from "./process.ts";
import { pulseAudio } from "./sound.ts";
import { user } from "./user.ts";
import { i3 } from "./x11-desktop.ts";
import { xvfb } from "./xvfb.ts";

try {
  const screen = await xvfb();
  const me = user(screen.env);
  await i3(screen);
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 65%");
  for (const [name, value] of Object.entries({ type: "Battery", capacity: 82, status: "Charging" }))
    me.file(`sys/class/power_supply/BAT0/${name}`, `${value}\n`);
  const windows = [];
  for (const workspace of ["1", "3", "4: mail", "2"]) {
    await screen.tool("i3-msg", `workspace ${workspace}`);
    const id = await screen.window({ x: 0, y: 0, width: 50, height: 50 }, 0);
    await until(async () => (await screen.words(screen.root, "_NET_ACTIVE_WINDOW"))[0] === id);
    windows.push(String(id));
  }
  await screen.tool("xdotool", "set_window", "--name", "Notes on the garden - Editor", windows[3]);
  await screen.tool("xdotool", "set_window", "--urgency", "1", windows[2]);
  await until(async () => (await screen.tool("i3-msg", "-t", "get_workspaces")).includes('"urgent":true'));
  await must(process.argv.slice(2), { env: { ...me.env, PATH: process.env.PATH } });
} finally {
  await cleanUp();
}
