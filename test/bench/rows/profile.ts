// Where start-up goes: whole runs, each of which does a little more than the one before.
import { OSD } from "../../support/process.ts";
import { user } from "../../support/user.ts";
import { xvfb } from "../../support/xvfb.ts";
import { compiled, inTurn, wallTime } from "../measure.ts";

const ONE_CALL =
  'import { dlopen } from "bun:ffi"; dlopen("libc.so.6", { _exit: { args: ["i32"] } }).symbols._exit(0);';

export async function profile() {
  const me = user({ ...(await xvfb()).env, LC_ALL: "C" });
  const osdCat = `${me.home}/links/osd_cat`;
  const steps = {
    "An empty C program": ["/bin/true"],
    "An empty Bun program": [await compiled(me, "empty", "")],
    "Bun, and one call to libc": [await compiled(me, "call", ONE_CALL)],
    "Our executable, with no command loaded": [OSD, "--version"],
    "With osd_cat's code loaded": [osdCat, "--version"],
    "Connected, with its font open": [osdCat, "/dev/null"],
    "With one line drawn for 1 ms": [osdCat, "-d", "0.001", me.file("hello", "Hello, world\n")],
  };
  const times = await inTurn(100, ...Object.values(steps).map((argv) => () => wallTime(argv, me.env)));
  return Object.keys(steps).map((work, index) => ({ work, ours: times[index] }));
}
