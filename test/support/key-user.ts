// A user whose keys can be seen to act.
import { existsSync, readFileSync } from "node:fs";
import { device } from "./keys.ts";
import { asleep, until } from "./process.ts";
import { user } from "./user.ts";

/** Each of these presets, in place of the built-in one, adds its name to a log. */
const LOGGED = ["volume_up", "volume_down", "volume_mute", "media_next", "mark"];

export function keyUser(env) {
  const me = user(env);
  const log = `${me.home}/log`;
  const logger = me.script("log", `echo $1 >> ${log}; echo 50%`);
  const presets = LOGGED.map((name) => `[[commands]]\nname = "${name}"\ncommand = "${logger}"\nargs = ["${name}"]\n`);
  const configure = (text = "") => me.file(".config/osd/config.toml", `${text}\n${presets.join("")}`);
  configure();
  const acts = () => (existsSync(log) ? readFileSync(log, "utf8").trim().split("\n") : []);
  const doctor = async () => (await me.run(["doctor"])).stdout;
  let last = "";
  const doctorSays = (pattern) =>
    until(
      async () => {
        last = await doctor();
        return pattern.test(last);
      },
      () => `${pattern} in ${last}`,
    );
  return {
    ...me,
    configure,
    acts,
    doctorSays,
    brightness: device(me, "backlight/panel", 50, 100),
    /** Waits until exactly these presets have run. */
    acted: (...names) =>
      until(
        () => `${acts()}` === `${names}`,
        () => `${names}, not ${acts()}`,
      ),
    /** Starts the daemon, and resolves to it once it is at rest. */
    async daemon(...flags) {
      const daemon = me.start(["daemon", ...flags]);
      await doctorSays(flags.includes("--keys") ? /keys are bound/ : /listening for/);
      await asleep(daemon.pid);
      return daemon;
    },
  };
}
