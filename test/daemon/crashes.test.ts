// The daemon is killed and frozen at random moments while presses come.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { daemonDesktop } from "../support/daemon.ts";
import { GREEN, probeStyle, showsValue } from "../support/probe-style.ts";
import { signal, until } from "../support/process.ts";

const PRESSES = 200;

function seededRandom(seed) {
  return () => {
    seed = (Math.imul(seed, 1103515245) + 12345) >>> 0;
    return seed / 2 ** 32;
  };
}

test(`of ${PRESSES} presses none steps twice, each that succeeds steps once, and the card is true`, async () => {
  const { screen, me, daemons } = await daemonDesktop();
  // Each change is logged with the number of its press, which the daemon passes on from the client's environment.
  me.script("knob", 'echo "$PRESS" >> log; echo "$1" > next.$$; mv next.$$ level');
  const control = '{ name = "knob"; backends = ({ get = ["cat", "level"]; set = ["knob", "{value}"]; }); }';
  me.file(".config/osd/config.cfg", `controls = (${control});\n${probeStyle("timeout = 0;")}`);
  const [levelFile, log] = [me.file("level", "50\n"), me.file("log", "")];
  const level = () => Number(readFileSync(levelFile, "utf8"));
  const random = seededRandom(22);
  const statuses = [];
  let duration = 20;
  for (let press = 0; press < PRESSES; press++) {
    const [before, victims, began] = [level(), daemons(), performance.now()];
    const step = before < 50 ? 1 : -1;
    const done = me.run(["brt", step > 0 ? "knob_up" : "knob_down", "--step=1"], { env: { PRESS: `${press}` } });
    const attacked = press < PRESSES - 1 && random() < 0.4;
    if (attacked) {
      await Bun.sleep(random() * duration);
      const name = random() < 0.5 ? "SIGKILL" : "SIGSTOP";
      for (const pid of victims) signal(pid, name);
    }
    const { status, stderr } = await done;
    if (!attacked) duration = Math.min(1.5 * duration, performance.now() - began);
    statuses.push(status);
    if (status === 0) expect(level()).toBe(before + step);
    else {
      expect(stderr).toBe("osd brt: the daemon ended during this press, which may not have been made\n");
      // On a busy machine the lost daemon's mixer may outlast the press, and must not overlap the next one.
      await until(() => me.processes(/knob /).length === 0);
      expect([before, before + step]).toContain(level());
      await screen.until((picture) => [before, before + step].includes(picture.count(GREEN) / 80), "the card");
    }
  }
  const logged = readFileSync(log, "utf8").trim().split("\n").map(Number);
  expect(logged).toEqual([...new Set(logged)]);
  expect(statuses.flatMap((status, press) => (status === 0 && !logged.includes(press) ? [press] : []))).toEqual([]);
  // Otherwise no signal fell inside a press, and this has shown nothing.
  expect(statuses).toContain(1);
  await showsValue(screen, level());
  expect(daemons()).toHaveLength(1);
}, 600_000);
