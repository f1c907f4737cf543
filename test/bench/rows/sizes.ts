// What large requests cost. Set CASES to a pattern to see some of the worst inputs one by one.
import { asleep, must, OSD } from "../../support/process.ts";
import { user } from "../../support/user.ts";
import { xvfb } from "../../support/xvfb.ts";
import { launch, peakMegabytes } from "../measure.ts";
import { one } from "../stage.ts";

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");
const logLine = (index) =>
  `Dec 21 10:37:33 host service[${index}]: ${"a request came in and was answered, ".repeat(3)}${index * 7919}`;
const run = (first, count, span) =>
  Array.from({ length: count }, (_, index) => String.fromCodePoint(first + ((index * 7) % span))).join("");

export async function manyRows() {
  const screen = await xvfb({ size: "1920x1080" });
  const me = user(screen.env);
  const log = me.file("log", lines(1000, logLine));
  const peaks = [];
  for (const options of [[], ["-p", "bottom"], ["--wrap"]]) {
    const program = launch([OSD, "cat", "-d0", "-l1000", ...options, log], me.env, "ignore");
    await screen.shown();
    await asleep(program.pid);
    peaks.push(peakMegabytes(program.pid));
    await program.stop();
    await screen.cleared();
  }
  return [{ work: "`osd cat -l 1000` on a log, peak memory", unit: "MB", ours: one(Math.max(...peaks)), goal: 150 }];
}

/** Each is as much as the limits allow, on the largest screen of its shape. */
async function worstInputs(me) {
  const [WIDE, LONG, TALL] = ["7680x4420", "16384x2075", "2075x16384"].map((size) => ["--screen", size]);
  const EFFECTS = ["-O100", "-s100"];
  const PANEL = ["--geometry", "100%x100%", "--background", "#10203080", "--radius", "32767"];
  const cat = (name, text, font) => ["cat", "-l1000", "-f", font, me.file(name, text)];
  const markup = (text) => ["show", "--markup", text];
  const spans = (count, span) => Array.from({ length: count }, (_, index) => span(index)).join("");
  const bar = (name, keys) => ["bar", "-c", me.file(`${name}.toml`, `[default]\ninherit = "card"\n${keys}`)];
  const huge = `length = { relative = 100 }\nthickness = 4000\nradius = 32767\nicon_size = 1000\nfont = "Sans 5000"
    label = "${"W".repeat(5000)}"\nmargin = 0\noutline = 20\nborder = 20\n`;
  const full = lines(1000, (index) => `${index} ${"Wavy text ".repeat(6550)}`);
  const emoji = lines(1000, (index) => run(0x1f400 + (index % 7) + ((index * 14) % 200), 500, 245));
  const picture = async (name, ...recipe) => {
    await must(["convert", ...recipe, `${me.home}/${name}`]);
    return ["show", "--image", name, "--scale", "8", "--padding", "0"];
  };
  return {
    "one long line": () => [...cat("line", "word ".repeat(13_000), "Sans 200"), "--wrap", ...WIDE],
    "huge letters": () => [...cat("full", full, "Sans Bold 5000"), "--wrap", ...EFFECTS, ...WIDE],
    "huge emoji with a narrow outline": () => [...cat("emoji", emoji, "Sans 5000"), "-O6", "-s100", ...PANEL, ...WIDE],
    "tiny letters": () => [...cat("full", full, "Sans 3"), "-O0", ...WIDE],
    "tiny wrapped letters": () => [...cat("full", full, "Sans 3"), "--wrap", ...TALL],
    "small letters in a panel": () => [...cat("full", full, "Sans 30"), "-O6", "-s1", ...PANEL, ...WIDE],
    "wide outlines": () => [...cat("full", full, "Sans 20"), ...EFFECTS, ...LONG],
    Chinese: () => [
      ...cat(
        "han",
        lines(1000, (index) => run(0x4e00 + index * 11, 2000, 9000)),
        "Sans 20",
      ),
      ...WIDE,
    ],
    "many scripts": () => [
      ...cat(
        "scripts",
        lines(1000, (index) => run(0x100 + index * 60, 200, 1000)),
        "Sans 8",
      ),
      ...TALL,
    ],
    "huge emoji": () => [...cat("emoji", emoji, "Sans 5000"), ...PANEL, ...EFFECTS, ...WIDE],
    "huge centred emoji": () => [...cat("emoji", emoji, "Sans 5000"), ...["-A", "center", ...TALL]],
    "piled accents": () => [
      ...cat(
        "piled",
        lines(1000, () => `a${run(0x300, 30, 100)}`.repeat(130)),
        "Sans 5000",
      ),
      ...WIDE,
    ],
    "overlaid accents": () => [
      ...cat(
        "over",
        lines(1000, () => `a${"\u0338".repeat(4000)}`),
        "Sans 5000",
      ),
      ...WIDE,
    ],
    "huge markup": () => [...markup(`<span font="5000">${run(0x4e00, 4000, 9000)}</span>`), ...EFFECTS, ...WIDE],
    "markup of many fonts": () => [
      ...markup(
        spans(98, (index) => `<span font="${750 - index}" letter_spacing="-999999">${run(0x4e00, 40, 900)}</span>`),
      ),
      ...WIDE,
    ],
    "stretched markup": () => [
      ...markup(
        spans(
          40,
          (index) =>
            `<span font="750" rise="${index % 2 ? "-" : ""}9999999" line_height="0.01" background="red">${"W".repeat(20)}</span>`,
        ),
      ),
      ...EFFECTS,
      ...WIDE,
    ],
    "a row of ticks": () => ["cat", "-b", "percentage", "-f", "Sans 1", ...EFFECTS, ...PANEL, ...LONG],
    "a huge bar": () => [...bar("plain", huge), ...WIDE],
    "a huge bar of ticks": () => [...bar("ticks", `${huge}ticks = 1000`), "--scale", "8", ...WIDE],
    "a huge square": () => [...bar("blocks", `${huge}blocks = 1000\nlayout = "stack"`), ...WIDE],
    "a large image": async () => [
      ...(await picture("large.png", "-size", "10000x6400", "xc:#10203080", "-define", "png:color-type=6")),
      ...WIDE,
    ],
    "a large image and emoji in a panel": async () => [
      ...(await picture("tall.png", "-size", "2800x3000", "xc:", "+noise", "Random")),
      ...["-f", "Sans 5000", run(0x1f400, 200, 201), ...EFFECTS, ...PANEL, ...WIDE],
    ],
    "an enlarged image": async () => [
      ...(await picture("noise.png", "-size", "1000x600", "xc:", "+noise", "Random")),
      ...WIDE,
    ],
  };
}

export async function worstSizes() {
  const me = user();
  const costs = [];
  for (const [name, words] of Object.entries(await worstInputs(me))) {
    if (!new RegExp(process.env.CASES ?? "").test(name)) continue;
    // This process's own size would count in the peak of a child that it started itself.
    const argv = [
      "/usr/bin/time",
      "-f",
      "%M %U %S",
      "prlimit",
      "--cpu=20",
      OSD,
      ...(await words()),
      "--png",
      "out.png",
    ];
    const { status, stderr } = await me.launch(argv, { input: "120\n" }).done;
    if (status !== 0 && !process.env.CASES) throw new Error(`${name}: ${stderr}`);
    const [kibibytes, own, kernel] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
    costs.push({ name, MB: (kibibytes * 1024) / 1e6, s: own + kernel });
    if (process.env.CASES) console.error(JSON.stringify({ ...costs.at(-1), status }));
  }
  const worst = (what, unit, goal) => {
    const cost = costs.toSorted((a, b) => b[unit] - a[unit])[0];
    return {
      work: `The worst of ${costs.length} inputs at the limits, ${what} (${cost.name})`,
      unit,
      ours: one(cost[unit]),
      goal,
    };
  };
  return [worst("peak memory", "MB", 500), worst("CPU time", "s", 5)];
}
