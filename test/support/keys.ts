import { closeSync, constants, existsSync, openSync, readdirSync, readFileSync, readSync } from "node:fs";
import { expectSuccess } from "./expect.ts";
import { asleep, defer, must, until } from "./process.ts";

/** Reads the user's FIFO in the bar's place. `press` runs a preset and gives the line that it sent. */
export async function keyboard(me, env) {
  const fifo = `${me.env.XDG_RUNTIME_DIR}/osd/none.fifo`;
  await must(["mkdir", "-pm", "700", `${me.env.XDG_RUNTIME_DIR}/osd`]);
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
export function device(me, path, raw, max, attributes = {}) {
  for (const [name, value] of Object.entries(attributes)) me.file(`sys/class/${path}/${name}`, `${value}\n`);
  const file = me.file(`sys/class/${path}/brightness`, `${raw}\n`);
  me.file(`sys/class/${path}/max_brightness`, `${max}\n`);
  return () => Number(readFileSync(file, "utf8"));
}

/** The text of a preset that runs a command. */
export const preset = (name, command, args, more = "") =>
  `[[commands]]\nname = "${name}"\ncommand = "${command}"\nargs = ${JSON.stringify(args)}\n${more}\n`;

/** How many presses have the turn or wait for it. */
export function queued(me) {
  const folder = `${me.env.XDG_RUNTIME_DIR}/osd/presses`;
  return existsSync(folder) ? readdirSync(folder).length : 0;
}

export async function watching(me, words, env) {
  const watch = me.start(["watch", ...words], { env });
  await asleep(watch.pid);
  watch.prints = (text) =>
    until(
      () => watch.stdout === text,
      () => `${text}, not ${watch.stdout}${watch.stderr}`,
    );
  return watch;
}
