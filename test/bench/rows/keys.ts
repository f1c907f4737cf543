// From a real key event to the server's pixels, for keys that start no process.
import { openSync } from "node:fs";
import { systemBus } from "../../support/bus.ts";
import { device } from "../../support/keys.ts";
import { asleep, cleanUp, must, OSD, until } from "../../support/process.ts";
import { SERVERS, volumesOf } from "../../support/sound.ts";
import { i3 } from "../../support/x11-desktop.ts";
import { KEY, keysOf } from "../../support/x11-keys.ts";
import { inTurn, launch, SETTLE_MS, spinUntil, wakeUpCounter } from "../measure.ts";
import { one, stage } from "../stage.ts";

const NUMBER = { x: 0, y: 0, width: 40, height: 14 };
const [F1, F2, F3, F4] = [67, 68, 69, 70];
const FRAME_MS = 1000 / 60;

/** i3 binds F1 and F2 to `nop`, and F3 and F4 to the pamixer line. The daemon grabs the volume keys. */
async function desktop(server, ...flags) {
  const { screen, me, frame } = await stage();
  await server(me);
  await me.shell("pactl set-sink-volume a 40%");
  me.file(".config/osd/config.toml", "step = 1");
  const keys = await keysOf(screen);
  const fifo = `${me.home}/fifo`;
  await must(["mkfifo", fifo]);
  const pamixer = (flag) =>
    `exec --no-startup-id PULSE_SERVER=unix:${me.env.XDG_RUNTIME_DIR}/pulse/native HOME=${me.home} pamixer ${flag} 1 --get-volume > ${fifo}`;
  const bindings = ["nop osd brt volume_up", "nop osd brt volume_down", pamixer("-i"), pamixer("-d")];
  await i3(screen, { config: bindings.map((command, at) => `bindsym F${at + 1} ${command}`).join("\n") });
  const daemon = launch([OSD, "daemon", ...flags], me.env);
  await until(async () => (await me.run(["doctor"])).stdout.includes("keys are bound"));
  await keys.tap(F1);
  const { x, y, width, height } = (await screen.shown()).bounds();
  const digits = () => frame.signature({ x: x + width - 70, y: y + (height >> 1) - 4, width: 56, height: 8 });
  return { screen, me, frame, keys, fifo, daemon, digits };
}

async function onBothServers(measure) {
  const rows = [];
  for (const [name, server] of SERVERS) {
    rows.push(...(await measure(await desktop(server, "--keys"), name)));
    await cleanUp();
  }
  return rows;
}

/** Sends a key's press, and gives the time until `probe` changes. */
async function timeKey(keys, code, probe) {
  const [was, start] = [probe(), performance.now()];
  keys.down(code);
  keys.flush();
  const time = spinUntil(() => probe() !== was, 0.05) - start;
  keys.up(code);
  return time;
}

export const boundKey = () =>
  onBothServers(async ({ me, frame, keys, fifo, digits }, server) => {
    launch(["/usr/bin/osd_cat", "-l", "1", "-d", "600"], me.env, openSync(fifo, "r+"));
    // osd_cat is blank for a moment between two lines, which is not yet the new number.
    let last = 0;
    const number = () => {
      last = frame.signature(NUMBER) || last;
      return last;
    };
    const upAndDown = (codes, probe) => async () => {
      let total = 0;
      for (const code of codes) total += (await Bun.sleep(150)) ?? (await timeKey(keys, code, probe));
      return total / 2;
    };
    const [nop, grabbed, theirs] = await inTurn(
      20,
      upAndDown([F1, F2], digits),
      upAndDown([KEY.volumeUp, KEY.volumeDown], digits),
      upAndDown([F3, F4], number),
    );
    const row = (work, ours) => ({ work: `${work}, ${server}`, ours, peer: "pamixer line by exec", theirs, goal: 0.3 });
    return [row("A nop binding under i3, key to pixels", nop), row("A grabbed key, key to pixels", grabbed)];
  });

/** 50 repeats at 25 a second, sent by us so that the last one's time is known. */
export const heldBoundKey = () =>
  onBothServers(async ({ me, keys, digits }, server) => {
    const hold = (code) => async () => {
      await me.shell("pactl set-sink-volume a 10%");
      let [last, changed, seen] = [0, 0, digits()];
      const watchUntil = (end) =>
        spinUntil(() => {
          if (digits() !== seen) [seen, changed] = [digits(), performance.now()];
          return performance.now() >= end;
        });
      for (let count = 0; count < 50; count++) {
        last = performance.now();
        keys.down(code);
        keys.up(code);
        keys.flush();
        watchUntil(last + (count < 49 ? 40 : 300));
      }
      const [level] = await volumesOf(me);
      if (level !== 60) throw new Error(`50 steps of 1 from 10 ended at ${level}`);
      return changed - last;
    };
    const [nop, grabbed] = await inTurn(3, hold(F1), hold(KEY.volumeUp));
    const row = (work, ours) => ({
      work: `${work}, last repeat to last number, ${server}`,
      ours,
      goal: Math.round(FRAME_MS),
    });
    return [row("A held nop binding", nop), row("A held grabbed key", grabbed)];
  });

export async function keysAtRest() {
  const { daemon } = await desktop(
    async (me) => {
      await SERVERS[1][1](me);
      await systemBus(me);
      device(me, "backlight/panel", 50, 100);
      device(me, "leds/input3::capslock", 0, 1);
    },
    "--keys",
    "--watch",
  );
  await asleep(daemon.pid);
  await Bun.sleep(SETTLE_MS);
  const count = wakeUpCounter(daemon.pid);
  await Bun.sleep(20_000);
  return [{ work: "daemon --keys --watch under i3, idle for 20 s", unit: "wake-ups", ours: one(count()), goal: 0 }];
}
