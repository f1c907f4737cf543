// A whole key press, from its start to the server's pixels, beside the scripts that people bind today.
import { openSync, readFileSync } from "node:fs";
import { findServer } from "../../../lib/desktop/pulse/address.ts";
import { Connection } from "../../../lib/desktop/pulse/connection.ts";
import { FULL_VOLUME, setVolumes } from "../../../lib/desktop/pulse/devices.ts";
import { preset } from "../../support/keys.ts";
import { asleep, cleanUp, must, OSD, signal, until } from "../../support/process.ts";
import { SERVERS, volumesOf } from "../../support/sound.ts";
import { xvfb } from "../../support/xvfb.ts";
import { released } from "../../upgrade/released.ts";
import { compiled, FrameBuffer, inTurn, launch, rewrite, spinUntil, summary, wallTime } from "../measure.ts";
import { stage } from "../stage.ts";

const NUMBER = { x: 0, y: 0, width: 40, height: 14 };
const paced = (measure) => async () => (await Bun.sleep(150)) ?? measure();
const quietly = (argv, env) => Bun.spawn(argv, { env, stdin: "ignore", stdout: "ignore" });

/** The card's own pixels and those of a line through its digits, which change at once while its bar glides. */
async function cardOf({ me, frame, screen }, osd = OSD) {
  await must([osd, "brt", "volume_show"], { env: { ...me.env, ...screen.env } });
  const { x, y, width, height } = await until(async () => (await screen.shot()).bounds());
  const digits = { x: x + width - 70, y: y + (height >> 1) - 4, width: 56, height: 8 };
  return { digits: () => frame.signature(digits), shown: () => frame.signature({ ...digits, height: 1 }) !== 0 };
}

async function desktop(server) {
  const scene = await stage();
  const { me, frame } = scene;
  await server(me);
  await me.shell("pactl set-sink-volume a 40%");
  const card = await cardOf(scene);
  const fifo = `${me.home}/fifo`;
  await must(["mkfifo", fifo]);
  launch(["/usr/bin/osd_cat", "-l", "1", "-d", "600"], me.env, openSync(fifo, "r+"));
  /** Up and down by turns, each timed until the picture changes. */
  const timer = (argvOf, probe, before, env = me.env) => {
    let up = false;
    return paced(async () => {
      up = !up;
      await before?.();
      const [was, start] = [probe(), performance.now()];
      const child = quietly(argvOf(up), env);
      const time = spinUntil(() => probe() !== was) - start;
      if ((await child.exited) !== 0) throw new Error(`${argvOf(up)} failed`);
      return time;
    });
  };
  const script = (lineOf) => {
    // osd_cat is blank for a moment between two lines, which is not yet the new number.
    let last = 0;
    const number = () => {
      last = frame.signature(NUMBER) || last;
      return last;
    };
    return timer((up) => ["sh", "-c", `${lineOf(up)} > ${fifo}`], number);
  };
  /** Release 0.2 on a screen of its own, with the same sound server. */
  const older = async () => {
    const [screen, { osd }] = [await xvfb(), await released("0.2")];
    rewrite(osd);
    const its = await cardOf({ me, screen, frame: new FrameBuffer(screen) }, osd);
    const env = { ...me.env, ...screen.env };
    return { card: its, timer: (probe, before) => timer((up) => [osd, ...press(up).slice(1)], probe, before, env) };
  };
  return { ...scene, card, timer, script, older };
}

const press = (up) => [OSD, "brt", up ? "volume_up" : "volume_down", "--step", "1"];
const pamixer = (up) => `pamixer ${up ? "-i" : "-d"} 1 --get-volume`;
const wpctl = (up) =>
  `wpctl set-volume @DEFAULT_AUDIO_SINK@ 1%${up ? "+" : "-"} && wpctl get-volume @DEFAULT_AUDIO_SINK@ | sed 's/.*\\.//'`;

async function onBothServers(measure) {
  const rows = [];
  for (const [name, server] of SERVERS) {
    rows.push(...(await measure(await desktop(server), name)));
    await cleanUp();
  }
  return rows;
}

/** Each contender goes up and then down, so that the next one starts from the same level. */
const thereAndBack = (timer) => async () => ((await timer()) + (await timer())) / 2;

export const keyPress = () =>
  onBothServers(async ({ card, timer, script, older }, server) => {
    const old = await older();
    const peers = [
      ["release 0.2", old.timer(old.card.digits), 0.75],
      ["pamixer line", script(pamixer), 1.15],
      ...(server === "PipeWire" ? [["wpctl line", script(wpctl), 0.6]] : []),
    ];
    const timers = [timer(press, card.digits), ...peers.map(([, each]) => each)];
    const [ours, ...theirs] = await inTurn(25, ...timers.map(thereAndBack));
    return peers.map(([peer, , goal], at) => ({
      work: `A volume key, ${server}`,
      ours,
      peer,
      theirs: theirs[at],
      goal,
    }));
  });

export const firstPress = () =>
  onBothServers(async ({ me, card, timer, script, older }, server) => {
    const old = await older();
    const ending =
      (pattern, { shown }) =>
      async () => {
        for (const { pid } of me.processes(pattern)) signal(pid, "SIGKILL");
        await until(() => me.processes(pattern).length === 0 && !shown());
        await Bun.sleep(100);
      };
    const timers = [
      timer(press, card.shown, ending(/ daemon /, card)),
      old.timer(old.card.shown, ending(/ bar /, old.card)),
      script(pamixer),
    ];
    const [ours, before, theirs] = await inTurn(15, ...timers.map(thereAndBack));
    const work = `The first, with no daemon running, ${server}`;
    return [
      { work, ours, peer: "release 0.2", theirs: before, goal: 1 },
      { work, ours, peer: "pamixer line", theirs, goal: 3 },
    ];
  });

/** 50 presses at 25 a second. Gives the time from the last one's start until all have ended. */
async function hold(argv, env) {
  const [first, children] = [performance.now(), []];
  let last = 0;
  for (let count = 0; count < 50; count++) {
    await Bun.sleep(first + count * 40 - performance.now());
    last = performance.now();
    children.push(quietly(argv, env).exited);
  }
  if ((await Promise.all(children)).some(Boolean)) throw new Error("a press failed");
  return performance.now() - last;
}

function counted(level) {
  if (level !== 60) throw new Error(`50 steps of 1 from 10 ended at ${level}`);
}

export const heldKey = () =>
  onBothServers(async ({ me }, server) => {
    const [ours] = await inTurn(5, async () => {
      await me.shell("pactl set-sink-volume a 10%");
      const time = await hold(press(true), me.env);
      counted((await volumesOf(me))[0]);
      return time;
    });
    return [{ work: `50 presses in 2 s, from the last until all have ended, ${server}`, ours, goal: 200 }];
  });

export async function slowControl() {
  const { me } = await stage();
  const set = me.script("set", `sleep 0.2; echo $1% > ${me.home}/level`);
  const backend = `get = ["cat", "${me.home}/level"]\nregex = '([0-9]+)%'\nset = ["${set}", "{value}"]`;
  me.file(".config/osd/config.toml", `[[controls]]\nname = "slow"\n[[controls.backends]]\n${backend}\n`);
  const [ours] = await inTurn(5, async () => {
    const level = me.file("level", "10%\n");
    const time = await hold([OSD, "brt", "slow_up", "--step", "1"], me.env);
    counted(Number.parseInt(readFileSync(level, "utf8"), 10));
    return time;
  });
  return [{ work: "The same, on a control that takes 200 ms to set", ours, goal: 800 }];
}

/** The other program is a client that stays connected, so the clock starts as its request leaves. */
export const watchedChange = () =>
  onBothServers(async ({ me, card }, server) => {
    await asleep(launch([OSD, "daemon", "--watch"], me.env).pid);
    Object.assign(process.env, { HOME: me.home, PULSE_SERVER: `unix:${me.env.XDG_RUNTIME_DIR}/pulse/native` });
    const other = await Connection.open(await findServer());
    const samples = [];
    for (let round = 0; round < 60; round++) {
      await Bun.sleep(150);
      const [was, start] = [card.digits(), performance.now()];
      const sent = setVolumes(other, "sink", "a", [0, 1].fill(Math.round(FULL_VOLUME * (round % 2 ? 0.4 : 0.41))));
      samples.push(spinUntil(() => card.digits() !== was) - start);
      await sent;
    }
    other.close();
    return [
      { work: `Another program's change, until daemon --watch shows it, ${server}`, ours: summary(samples), goal: 5 },
    ];
  });

export async function presetFromFile() {
  const { me } = await stage();
  const empty = await compiled(me, "empty", "");
  const config = me.file("preset.toml", preset("half", "/bin/echo", ["50%"]));
  const [ours, theirs] = await inTurn(
    60,
    paced(() => wallTime([OSD, "brt", "-c", config, "half"], me.env) - wallTime(["/bin/echo", "50%"], me.env)),
    paced(() => wallTime([empty], me.env)),
  );
  return [{ work: "brt with a preset from a file, less its command", ours, peer: "empty Bun", theirs, goal: 1.8 }];
}
