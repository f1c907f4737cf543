// Prints the table of docs/performance.md. Name benchmarks to run only those.
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { cleanUp, OSD } from "../support/process.ts";
import { rewrite } from "./measure.ts";

// Each function that a file of rows/ exports is a benchmark. It gives rows of { work, ours, unit, goal } and, where the
// goal is a ratio, { peer, theirs }.
const folder = `${import.meta.dir}/rows`;
const files = readdirSync(folder).sort();
const BENCHMARKS = Object.assign({}, ...(await Promise.all(files.map((name) => import(`${folder}/${name}`)))));

const short = (value) => String(Number(value.toPrecision(value < 100 ? 2 + Number(value >= 10) : 4)));
const figure = ({ median, low, high }, unit) =>
  `${short(median)} ${unit}${low === high ? "" : ` (${short(low)}–${short(high)})`}`;

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS);
console.log(`${cpus().length} × ${cpus()[0].model}. Medians, with the middle half of the samples in brackets.\n`);
console.log("| Work | osd | Beside it | Ratio | Goal | Met |\n|---|---|---|---|---|---|");
for (const name of chosen) {
  try {
    rewrite(OSD);
    for (const { work, unit = "ms", ours, peer, theirs, goal } of await BENCHMARKS[name]()) {
      const result = ours.median / (theirs?.median ?? 1);
      const comparison = theirs ? [`${peer}: ${figure(theirs, unit)}`, result.toFixed(result < 0.1 ? 3 : 2)] : ["", ""];
      const verdict =
        goal !== undefined ? [`${goal} ${theirs ? "×" : unit}`, result <= goal ? "yes" : "**no**"] : ["", ""];
      console.log(`| ${[work, figure(ours, unit), ...comparison, ...verdict].join(" | ")} |`);
      if (result > goal) process.exitCode = 1;
    }
  } finally {
    await cleanUp();
  }
}
