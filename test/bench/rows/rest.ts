import { statSync } from "node:fs";
import { asleep, OSD, residentKiB, until } from "../../support/process.ts";
import { cpuTime, launch } from "../measure.ts";

import { one, stage } from "../stage.ts";

export async function animation() {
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

export async function rest() {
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
