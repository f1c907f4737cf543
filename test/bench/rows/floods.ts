import { asleep } from "../../support/process.ts";
import { inTurn, launch, peakMegabytes, spinUntil } from "../measure.ts";

import { BAR_TOP, CORNER, one, stage, WHITE } from "../stage.ts";

export async function longFile() {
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

export async function manyValues() {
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
