import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { expectSuccess } from "./expect.ts";
import { device } from "./keys.ts";
import { probeStyle, showsValue } from "./probe-style.ts";
import { defer, until } from "./process.ts";
import { user } from "./user.ts";
import { xvfb } from "./xvfb.ts";

/** A desktop with a backlight at 50 %, and a card from which its value can be read back. */
export async function daemonDesktop(open = xvfb, style = "timeout = 0;") {
  const screen = await open();
  const me = user(screen.env);
  const level = device(me, "backlight/panel", 50, 100);
  me.file(".config/osd/config.cfg", probeStyle(style));
  const folder = `${me.env.XDG_RUNTIME_DIR}/osd`;
  const daemons = () => me.processes(/^\S+ daemon /).map(({ pid }) => pid);
  const doctor = async () => (await me.run(["doctor"])).stdout.replace(/[ \t]+/g, " ");
  const socket = () => `${folder}/${readdirSync(folder).find((name) => name.endsWith(".daemon"))}`;
  return {
    screen,
    me,
    level,
    folder,
    daemons,
    doctor,
    socket,
    /** A press that must work and show the level. */
    async press(...words) {
      expectSuccess(await me.run(["brt", "brightness_up", ...words]));
      await showsValue(screen, level());
    },
    /** Waits until the one daemon says that these features run. */
    async runs(...features) {
      let said;
      const allRun = async () => {
        said = await doctor();
        return ["daemon version", ...features].every((name) => said.includes(`ok ${name} `));
      };
      await until(allRun, () => `${features} in ${said}`);
      await until(() => daemons().length === 1, "one daemon");
      return daemons()[0];
    },
    /** Sends bytes to the socket. `reply` resolves when the daemon has hung up. */
    raw(bytes, { end = true } = {}) {
      const connection = connect(socket()).on("error", () => undefined);
      defer(() => connection.destroy());
      let text = "";
      connection.on("data", (data) => {
        text += data;
      });
      connection[end ? "end" : "write"](bytes);
      return { reply: new Promise((resolve) => connection.on("close", () => resolve(text))) };
    },
  };
}
