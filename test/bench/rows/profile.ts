// Where start-up goes: whole runs, each of which does a little more than the one before.
import { OSD } from "../../support/process.ts";
import { pulseAudio } from "../../support/sound.ts";
import { compiled, inTurn, wallTime } from "../measure.ts";
import { stage } from "../stage.ts";

const ONE_CALL =
  'import { dlopen } from "bun:ffi"; dlopen("libc.so.6", { _exit: { args: ["i32"] } }).symbols._exit(0);';

export async function profile() {
  const { me } = await stage();
  await pulseAudio(me);
  const osdCat = `${me.home}/links/osd_cat`;
  const steps = {
    "An empty C program": ["/bin/true"],
    "An empty Bun program": [await compiled(me, "empty", "")],
    "Bun, and one call to libc": [await compiled(me, "call", ONE_CALL)],
    "The same, compiled ahead of time": [await compiled(me, "ahead", ONE_CALL, "--aot", "--trim")],
    "Our executable, with no command loaded": [OSD, "--version"],
    "A press that the daemon answers": [OSD, "brt", "volume_show"],
    "With osd_cat's code loaded": [osdCat, "--version"],
    "Connected, with its font open": [osdCat, "/dev/null"],
    "With one line drawn for 1 ms": [osdCat, "-d", "0.001", me.file("hello", "Hello, world\n")],
  };
  const times = await inTurn(100, ...Object.values(steps).map((argv) => () => wallTime(argv, me.env)));
  return Object.keys(steps).map((work, index) => ({ work, ours: times[index] }));
}
