import { OSD } from "../../support/process.ts";
import { compiled, inTurn, wallTime } from "../measure.ts";

import { stage } from "../stage.ts";

export async function keyPress() {
  const { me } = await stage();
  const empty = await compiled(me, "empty", "");
  const config = me.file("preset.toml", '[[commands]]\nname = "half"\ncommand = "/bin/echo"\nargs = ["50%"]\n');
  me.file("sys/class/backlight/panel/brightness", "50");
  me.file("sys/class/backlight/panel/max_brightness", "100");
  // With no PATH the built-in preset goes to sysfs, and so runs no command of its own.
  const env = { ...me.env, PATH: "/nowhere" };
  const paced = (measure) => async () => (await Bun.sleep(150)) ?? measure();
  const [own, builtIn, theirs] = await inTurn(
    40,
    paced(() => wallTime([OSD, "brt", "-c", config, "half"], env) - wallTime(["/bin/echo", "50%"], env)),
    paced(() => wallTime([OSD, "brt", "brightness_show"], env)),
    paced(() => wallTime([empty], env)),
  );
  return [
    { work: "brt, a preset from a file", ours: own, peer: "empty Bun", theirs, goal: 2 },
    { work: "brt, a built-in preset", ours: builtIn, peer: "empty Bun", theirs, goal: 2 },
  ];
}
