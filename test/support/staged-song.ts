// Runs a command while mpv plays a song that has a cover, for the gallery.
import { sessionBus } from "./bus.ts";
import { cleanUp, must, until } from "./process.ts";
import { user } from "./user.ts";

const me = user();
try {
  await sessionBus(me);
  const sun = ["-fill", "#ffe9b8", "-draw", "circle 150,170 150,105"];
  const hills = ["-fill", "#2d1b4e", "-draw", "polygon 0,300 0,215 85,170 170,235 235,195 300,230 300,300"];
  await must(["convert", "-size", "300x300", "gradient:#5b3a9e-#ff8a5c", ...sun, ...hills, `${me.home}/cover.jpg`]);
  const song = me.file("song.raw", Buffer.alloc(2 ** 24));
  me.launch(["mpv", "--ao=null", "--no-video", "--demuxer=rawaudio", "--force-media-title=Gymnopédie No. 1", song]);
  await until(async () => (await me.shell("playerctl metadata")).stdout.includes("artUrl"));
  const { DBUS_SESSION_BUS_ADDRESS } = me.env;
  await must(process.argv.slice(2), { env: { ...process.env, DBUS_SESSION_BUS_ADDRESS } });
} finally {
  await cleanUp();
}
