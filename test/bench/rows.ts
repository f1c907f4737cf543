// Each benchmark gives rows: { work, ours, unit, goal } and, where the goal is a ratio, { peer, theirs }.
import { statSync } from "node:fs";
import { asleep, OSD, residentKiB, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";
import {
  compiled,
  cpuTime,
  FrameBuffer,
  inTurn,
  launch,
  peakMegabytes,
  spinUntil,
  summary,
  wallTime,
} from "./measure.ts";
import { profile } from "./profile.ts";
import { pixelWatcher } from "./screencopy.ts";

const CORNER = { x: 0, y: 0, width: 120, height: 60 };
const FIRST_ROW = { x: 10, y: 0, width: 12, height: 12 };
/** A pixel near the top of xob's default bar, which is white only for high values. */
const BAR_TOP = [1210, 262];
const WHITE = 0xffffff;
const one = (value) => summary([value]);

async function stage() {
  const screen = await xvfb();
  const me = user({ ...screen.env, LC_ALL: "C" });
  const frame = new FrameBuffer(screen);
  const link = (name) => `${me.home}/links/${name}`;
  /** From starting a program until `reached`. */
  const timeTo = async (argv, input, reached, inspect) => {
    const start = performance.now();
    const program = launch(argv, me.env, Bun.file(input));
    const time = spinUntil(reached) - start;
    inspect?.(program);
    await program.stop();
    spinUntil(() => frame.signature(CORNER) === 0 && frame.signature({ x: 1200, y: 250, width: 20, height: 20 }) === 0);
    return time;
  };
  return { screen, me, frame, link, timeTo };
}

async function start() {
  const { me, frame, link, timeTo } = await stage();
  const hello = me.file("hello", "Hello, world\n");
  const first =
    (...argv) =>
    () =>
      timeTo(argv, hello, () => frame.signature(CORNER) !== 0);
  const [core, osdCat] = await inTurn(60, first(link("osd_cat")), first("/usr/bin/osd_cat"));
  const aosd = ["aosd_cat", "-n", "DejaVu Sans 20", "-p", "0", "-x", "0", "-y", "0", "-f", "0", "-t", "0"];
  const [pango, aosdCat] = await inTurn(60, first(OSD, "cat", "-f", "DejaVu Sans 20"), first(...aosd));
  return [
    { work: "Start to first pixel, as osd_cat", ours: core, peer: "osd_cat", theirs: osdCat, goal: 2 },
    { work: "Start to first pixel, DejaVu Sans 20", ours: pango, peer: "aosd_cat", theirs: aosdCat, goal: 1.75 },
  ];
}

/** Writes two lines by turns to a resting program, and times each until the probe changes. */
function updater(program, lines, probe) {
  let turn = 0;
  return async () => {
    await Bun.sleep(3);
    const before = probe();
    const start = performance.now();
    program.write(`${lines[turn++ % 2]}\n`);
    return spinUntil(() => probe() !== before, 0) - start;
  };
}

async function updateOnX11() {
  const { me, frame, link } = await stage();
  const [ours, theirs] = await inTurn(
    600,
    updater(launch([link("xob"), "-q", "-t", "0"], me.env), [99, 50], () => frame.at(...BAR_TOP)),
    updater(launch(["/usr/bin/osd_cat", "-l", "1", "-d", "600"], me.env), ["MM 99", "ii 50"], () =>
      frame.signature(FIRST_ROW),
    ),
  );
  return [{ work: "A value to its pixels, X11", ours, peer: "osd_cat", theirs, goal: 1.5 }];
}

async function updateOnWayland() {
  const screen = await sway({ size: "1280x720@1000Hz" });
  const me = user(screen.env);
  const timer = (program, anchor, y) => {
    const bar = launch([program, "-c", me.file(`${anchor}.ini`, `timeout = 10000\nanchor = ${anchor}`)], me.env);
    const nextFrame = pixelWatcher(screen, 800, y);
    let high = false;
    return async () => {
      high = !high;
      await Bun.sleep(3 + Math.random() * 2);
      let frame = nextFrame();
      const start = performance.now();
      bar.write(high ? "99\n" : "50\n");
      while ((frame() === WHITE) !== high) frame = nextFrame();
      return performance.now() - start;
    };
  };
  const [ours, theirs] = await inTurn(
    600,
    timer(`${me.home}/links/wob`, "top", 25),
    timer("/usr/bin/wob", "bottom", 695),
  );
  return [{ work: "A value to its pixels, Wayland", ours, peer: "wob", theirs, goal: 1.2 }];
}

async function longFile() {
  const { me, frame, link, timeTo } = await stage();
  const last = "THE END\n".repeat(5);
  const reference = launch(["/usr/bin/osd_cat"], me.env, Bun.file(me.file("last", last)));
  await asleep(reference.pid);
  const ending = frame.signature(CORNER);
  await reference.stop();
  spinUntil(() => frame.signature(CORNER) === 0);
  const fileOf = (count) =>
    me.file(
      `${count}`,
      Array.from({ length: count - 5 }, (_, index) => `line ${index} of a long log file\n`).join("") + last,
    );
  const [small, large] = [fileOf(300_000), fileOf(3_000_000)];
  const peaks = {};
  const through = (program, file) => () =>
    timeTo(
      [program, file],
      "/dev/null",
      () => frame.signature(CORNER) === ending,
      ({ pid }) => (peaks[`${program} ${file}`] = peakMegabytes(pid)),
    );
  const [ours, tenfold, theirs] = await inTurn(
    3,
    through(link("osd_cat"), small),
    through(link("osd_cat"), large),
    through("/usr/bin/osd_cat", small),
  );
  const peak = (file) => one(peaks[`${link("osd_cat")} ${file}`]);
  return [
    { work: "300,000 lines, until the last show", ours, peer: "osd_cat", theirs, goal: 0.05 },
    { work: "3,000,000 lines", ours: tenfold, peer: "300,000", theirs: ours, goal: 10 },
    {
      work: "3,000,000 lines, peak memory",
      unit: "MB",
      ours: peak(large),
      peer: "300,000",
      theirs: peak(small),
      goal: 1.1,
    },
  ];
}

async function manyValues() {
  const { me, frame, link } = await stage();
  const peaks = {};
  const through = (millions) => {
    const million = Array.from({ length: 1e6 }, (_, index) => index % 60).join("\n");
    const file = me.file(`${millions}`, `${`${million}\n`.repeat(millions)}99\n`);
    return async () => {
      const start = performance.now();
      // A shell holds the pipe, so that the values do not pass through this process.
      const bar = launch(["bash", "-c", 'exec "$0" -t 0 < <(cat "$1")', link("xob"), file], me.env, "ignore");
      const time = spinUntil(() => frame.at(...BAR_TOP) === WHITE) - start;
      peaks[millions] = one(peakMegabytes(bar.pid));
      await bar.stop();
      spinUntil(() => frame.at(...BAR_TOP) !== WHITE);
      return time;
    };
  };
  const [ours, tenfold] = await inTurn(5, through(1), through(10));
  return [
    { work: "1,000,000 values, until the last shows", ours, goal: 1000 },
    { work: "1,000,000 values, peak memory", unit: "MB", ours: peaks[1], goal: 40 },
    { work: "10,000,000 values", ours: tenfold, peer: "1,000,000", theirs: ours, goal: 10 },
    {
      work: "10,000,000 values, peak memory",
      unit: "MB",
      ours: peaks[10],
      peer: "1,000,000",
      theirs: peaks[1],
      goal: 1.1,
    },
  ];
}

async function keyPress() {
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

async function animation() {
  const { screen, me, frame } = await stage();
  await screen.composite();
  const config = me.file("slow.toml", '[default]\ninherit = "card"\nglide = 2500\nfade_in = 2500\ntimeout = 0');
  const bar = launch([OSD, "bar", "-q", "-c", config, "--scale", "2"], me.env);
  const track = { x: 400, y: 518, width: 460, height: 1 };
  /** Our CPU time for each frame that the server shows during one second. */
  const perFrame = async (line) => {
    bar.write(line);
    const before = frame.signature(track);
    await until(() => frame.signature(track) !== before);
    const [seen, cpu, end] = [new Set(), cpuTime(bar.pid), performance.now() + 1000];
    await until(() => seen.add(frame.signature(track)) && performance.now() > end);
    const spent = cpuTime(bar.pid) - cpu;
    await asleep(bar.pid);
    return one(spent / seen.size);
  };
  return [
    { work: "A frame of the card's fade, scale 2", unit: "ms of CPU", ours: await perFrame("0\n"), goal: 2 },
    { work: "A frame of the card's glide, scale 2", unit: "ms of CPU", ours: await perFrame("100\n"), goal: 2 },
  ];
}

async function rest() {
  const { screen, me, link } = await stage();
  const bars = [
    ["-t", "0"],
    ["-t", "50"],
  ].map((timeout) => launch([link("xob"), "-q", ...timeout], me.env));
  for (const bar of bars) bar.write("50\n");
  await screen.shown();
  for (const bar of bars) await asleep(bar.pid);
  const resident = one((residentKiB(bars[0].pid) * 1024) / 1e6);
  const before = bars.map(({ pid }) => cpuTime(pid));
  await Bun.sleep(10_000);
  const [shown, hidden] = bars.map(({ pid }, index) => one((cpuTime(pid) - before[index]) / 100));
  return [
    { work: "Resident memory of an xob-style bar", unit: "MB", ours: resident, goal: 40 },
    { work: "Idle, shown", unit: "% of a core", ours: shown, goal: 0.2 },
    { work: "Idle, hidden", unit: "% of a core", ours: hidden, goal: 0.2 },
    { work: "The executable", unit: "MB", ours: one(statSync(OSD).size / 1e6), goal: 70 },
  ];
}

async function configs() {
  const me = user();
  const styles = {
    cfg: (index) => `s${index} = { thickness = 9; x = { offset = 1; }; };\n`,
    toml: (index) => `[s${index}]\nthickness = 9\nx = { offset = 1 }\n`,
  };
  const rows = [];
  for (const [ending, style] of Object.entries(styles)) {
    const check = (count) => {
      const file = me.file(`${count}.${ending}`, Array.from({ length: count }, (_, index) => style(index)).join(""));
      return () => wallTime([OSD, "config", "check", file], me.env);
    };
    const [ours, theirs] = await inTurn(5, check(50_000), check(5000));
    rows.push({ work: `Checking 50,000 styles, .${ending}`, ours, peer: "5,000", theirs, goal: 11 });
  }
  return rows;
}

export const BENCHMARKS = {
  start,
  updateOnX11,
  updateOnWayland,
  longFile,
  manyValues,
  keyPress,
  animation,
  rest,
  configs,
  profile,
};
