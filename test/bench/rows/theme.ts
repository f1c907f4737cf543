// What a theme adds to a key press: two desktops that differ only in their config, pressed by turns.
import { must, OSD } from "../../support/process.ts";
import { pulseAudio } from "../../support/sound.ts";
import { inTurn, wallTime } from "../measure.ts";
import { stage } from "../stage.ts";

/** Times a press up and a press down, each until it exits, which is after its card was painted. */
async function presses(config) {
  const { me } = await stage();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%");
  if (config) me.file(".config/osd/config.toml", config);
  await must([OSD, "brt", "volume_show"], { env: me.env });
  return async () => {
    let total = 0;
    for (const preset of ["volume_up", "volume_down"]) {
      await Bun.sleep(200);
      total += await wallTime([OSD, "brt", preset], me.env);
    }
    return total / 2;
  };
}

export async function themedPress() {
  const themed = await presses('theme = "nord"\naccent = "#a3be8c"\nradius = 12\nopacity = 0.9\n');
  const [ours, theirs] = await inTurn(60, themed, await presses());
  return [{ work: "A volume key, with a theme", ours, peer: "no config", theirs, goal: 1.05 }];
}
