import { closeSync, constants, openSync, readFileSync, readSync } from "node:fs";
import { expectSuccess } from "./expect.ts";
import { defer, must } from "./process.ts";

/** Reads the user's FIFO in the bar's place. `press` runs a preset and gives the line that it sent. */
export async function keyboard(me, env) {
  const fifo = `${me.env.XDG_RUNTIME_DIR}/osd/none.fifo`;
  await must(["mkdir", "-m", "700", `${me.env.XDG_RUNTIME_DIR}/osd`]);
  await must(["mkfifo", fifo]);
  const fd = openSync(fifo, constants.O_RDWR | constants.O_NONBLOCK);
  defer(() => closeSync(fd));
  const sent = () => {
    const bytes = Buffer.alloc(65536);
    return bytes.toString("utf8", 0, readSync(fd, bytes)).trimEnd();
  };
  const run = (...words) => me.run(["brt", ...words], { env });
  const press = async (...words) => {
    expectSuccess(await run(...words));
    return sent();
  };
  return { run, press, sent };
}

/** A made-up device under sysfs. Returns the function that reads its raw level. */
export function device(me, path, raw, max) {
  const file = me.file(`sys/class/${path}/brightness`, `${raw}\n`);
  me.file(`sys/class/${path}/max_brightness`, `${max}\n`);
  return () => Number(readFileSync(file, "utf8"));
}
