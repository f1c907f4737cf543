// Written against commit 47047ad, and never to be changed: it calls all that was exported there.
import { createHash } from "node:crypto";
import { writeFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { inflateSync } from "node:zlib";
import {
  Bar,
  listMonitors,
  OsdError,
  parseLibconfig,
  renderPng,
  showMessage,
  stringifyLibconfig,
  TextDisplay,
} from "osd";

const input = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
const say = (what, value) =>
  console.log(`${what}: ${JSON.stringify(value, (_, each) => (typeof each === "bigint" ? `${each}n` : each))}`);

/** The test adds what the screen shows. */
async function look(what) {
  console.log(`screen, ${what}`);
  await input.next();
}

function picture(options) {
  const file = Buffer.from(renderPng({ screen: { width: 640, height: 360 }, ...options }));
  const rows = inflateSync(file.subarray(file.indexOf("IDAT") + 4, -16));
  return `${file.readUInt32BE(16)}x${file.readUInt32BE(20)} ${createHash("sha1").update(rows).digest("hex").slice(0, 12)}`;
}

async function failure(what, work) {
  try {
    say(what, ["no error", await work()]);
  } catch (error) {
    say(what, [error instanceof OsdError, error instanceof Error, error.name, error.code]);
  }
}

say("monitors", listMonitors({ backend: "x11" }));

writeFileSync("part.cfg", "included = true;");
const settings = parseLibconfig(
  '# note\nratio = 1.0; mask = 0xff; big = 5L; name = "a\\n" "b"; list = (1, "x", { on = TRUE; }); row = [1, 2];\n@include "part.cfg"',
  { file: "main.cfg" },
);
say("parsed", settings);
say("written", stringifyLibconfig(Object.assign(settings, { added: { half: 0.5, wide: 2n ** 40n, none: [] } })));
say("overridden", parseLibconfig("a = 1; a = 2;", { allowOverrides: true }));

writeFileSync("styles.toml", '[square]\nthickness = 50\n[thin]\ninherit = "light"\nthickness = 3\n');
for (const options of [
  { value: 65, screen: undefined },
  { value: 65, alternate: true, icon: "mic" },
  { value: 130, scale: 1.5 },
  { value: "7", max: 10, icon: "keyboard", onWarning: null },
  ...["light", "strip", "tv"].map((style) => ({ value: 40, style })),
  ...["square", "thin"].map((style) => ({ value: 40, style, config: "styles.toml" })),
  { value: 150, style: { orientation: "horizontal", color: { normal: { fg: "#ff880080" } }, ticks: 0 } },
  // The letters are clear, since their shapes depend on the fonts at hand.
  { text: "Saved", color: "#00000000", geometry: "200x80-10+20", background: "#102030c0", radius: 12 },
]) {
  say(`picture of ${JSON.stringify(options)}`, picture(options));
}

{
  const warnings = [];
  await using text = new TextDisplay({
    lines: 3,
    font: "10x20",
    color: "lawn green",
    onWarning: (w) => warnings.push(w),
  });
  say("new text", [text.lines, text.color, text.onScreen]);
  text.setText(0, "Volume");
  text.setPercentage(1, "65");
  text.setSlider(2, 130);
  await look("three rows");
  text.configure({ position: "bottom", align: "right", offset: 40, indent: 9, barLength: 20 });
  text.configure({ shadow: 3, shadowColor: "blue", outline: 2, outlineColor: "red" });
  text.scroll();
  await look("scrolled and moved");
  text.append("one\ntwo and some more words\n");
  text.configure({ geometry: "16cx3l+30+30*top/left", textAlign: "center/middle", padding: "4 8", longLines: "wrap" });
  text.configure({ background: "navy", radius: 6, icon: "info", monitor: 1 });
  await look("a panel");
  text.hide();
  say("hidden", [text.onScreen, await text.hidden()]);
  await look("hidden");
  text.configure({ timeout: 20, fadeIn: 0, fadeOut: 0 });
  text.show();
  say("timed", [text.onScreen, await text.hidden(), text.onScreen, warnings]);
  await failure("a row too far", () => text.setText(3, "x"));
  await failure("no number", () => text.setSlider(0, Number.NaN));
  await failure("a bad colour", () => text.configure({ lines: 1, color: "no such colour" }));
  say("unchanged", text.lines);
  text.close();
  await failure("closed", () => text.show());
}

{
  using bar = new Bar({
    style: { inherit: "card", anchor: "top", font: "9x15", animate: false },
    max: 200,
    timeout: 0,
  });
  bar.show(80, { icon: "brightness", label: "Screen" });
  await look("a bar");
  bar.show(250, null);
  await look("an overflow");
  say("bar", [bar.onScreen, bar.hide(), bar.onScreen, await bar.hidden()]);
}

await failure("a message", () => showMessage("Saved", { icon: "info", timeout: 20, font: "fixed" }));
await failure("bad markup", () => showMessage("<b>", { markup: true }));
await failure("a missing image", () => showMessage("", { image: "missing.png" }));
await failure("an unknown style", () => new Bar({ style: "none such" }));
await failure("an unknown option", () => new Bar({ colour: 1 }));
await failure("a syntax error", () => parseLibconfig("a = ;"));
await failure("no Wayland", () => listMonitors({ backend: "wayland" }));
await failure("our own", () => Promise.reject(new OsdError("file", "mine")));
showMessage("Done", { font: "10x20", timeout: 0, fadeIn: 0, position: "top", offset: 30 });
await look("a message");
process.exit(0);
