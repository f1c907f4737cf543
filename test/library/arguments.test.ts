// Whatever a JavaScript caller passes, the library works or throws an OsdError.
import { expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { BUN, ROOT } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const PRELUDE = `import { Bar, Config, listMonitors, OsdError, parseLibconfig, renderPng, showMessage, stringifyLibconfig, TextDisplay }
  from "${ROOT}/lib/index.ts";
using text = new TextDisplay({ font: "fixed" });
using bar = new Bar();
const screen = { width: 40, height: 30 };
async function outcome(work) {
  try {
    (await work())?.close?.();
    return "works";
  } catch (error) {
    return error instanceof OsdError ? error.code + ": " + error.message : "BUG " + error;
  }
}\n`;

async function linesOf(source) {
  const me = user((await xvfb({ size: "320x200" })).env);
  const result = await me.launch([BUN, me.file("program.js", PRELUDE + source)]).done;
  expectSuccess(result);
  return result.stdout.trimEnd().split("\n");
}

test("a wrong argument is named", async () => {
  const calls = {
    "showMessage(42)": "the text must be a string, not 42",
    "text.setText(0, null)": "the text must be a string, not null",
    "text.setText(Symbol(), 'x')": "the line must be a whole number from 0 to 4, not Symbol()",
    "text.append(['a'])": "the text must be a string, not an Array",
    "text.setPercentage(0, 'half')": 'the value must be a number, not "half"',
    "text.configure()": "the options must be an object, not undefined",
    "bar.show()": "the value must be a number, not undefined",
    "bar.show(5, 'mic')": 'the details must be an object, not "mic"',
    "new TextDisplay(3)": "the options must be an object, not 3",
    "new Bar({ style: 3 })": "style must be a name or an object, not 3",
    "new Bar({ onWarning: 'log' })": 'onWarning must be a function, not "log"',
    "renderPng()": "the options must be an object, not undefined",
    "renderPng({})": "the options need a text or a value",
    "renderPng({ value: 1, screen: { width: 16384, height: 16384 } })":
      "screen must have a width and a height, of at most 16384 a side and 34 megapixels",
    "parseLibconfig(Buffer.from('a = 1;'))": "the text must be a string, not a Uint8Array",
    "stringifyLibconfig({ when: new Date() })": "a Date cannot be a setting",
  };
  const source = Object.keys(calls).map((call) => `console.log(await outcome(() => ${call}));`);
  expect(await linesOf(source.join("\n"))).toEqual(Object.values(calls).map((message) => `argument: ${message}`));
});

test("options may be false, and a function may be given to map or forEach", async () => {
  const calls = [
    "bar.show(5, false)",
    "[10, 20].forEach(bar.show, bar)",
    "['a = 1;', 'b = 2;'].map(parseLibconfig)",
    "parseLibconfig('a = 1;', { file: null })",
  ];
  const source = calls.map((call) => `console.log(await outcome(() => ${call}));`);
  expect(await linesOf(source.join("\n"))).toEqual(calls.map(() => "works"));
});

test("a change that cannot be drawn changes nothing", async () => {
  const lines = await linesOf(`text.setText(0, "a < b");
    console.log(await outcome(() => text.configure({ lines: 2, markup: true })));
    console.log(text.lines, await outcome(() => text.show()));`);
  expect(lines).toEqual([expect.stringMatching(/^argument: bad markup/), "5 works"]);
});

test("no odd value, in any argument or option, gives another kind of error", async () => {
  const lines = await linesOf(`const circle = {};
    circle.self = circle;
    const ODD = [undefined, null, true, -1, 0.5, NaN, Infinity, 1e300, 2n ** 70n, "", "x\\0y", "\\ud800", "constructor",
      Symbol(), () => 1, [], [, 1], [null], {}, Object.create(null), circle, new Map(), new Uint8Array(2), { width: 1 }];
    const TEXT = "lines font color position align offset indent shadow shadowColor outline outlineColor barLength " +
      "longLines markup geometry textAlign padding background radius icon image monitor timeout fadeIn fadeOut text";
    const BAR = "style config max timeout monitor alternate label icon value screen scale onWarning";
    const each = (keys, call) => keys.split(" ").map((key) => [key, (odd) => call({ [key]: odd })]);
    const CALLS = [
      ...each(TEXT, (odd) => renderPng({ text: "x", screen, ...odd })),
      ...each(BAR, (odd) => renderPng({ value: 5, screen, ...odd })),
      ...each("inherit color ranges x margin icon", (style) => renderPng({ value: 5, screen, style })),
      ...each("backend scale", listMonitors),
      ...each("file allowOverrides", (odd) => parseLibconfig('@include "gone"', odd)),
      ...each("name", stringifyLibconfig),
      ...each("file includeDir include tabWidth floatPrecision", (odd) => Config.parse('@include "gone"', odd)),
      ...each("type format", (odd) => new Config().set("a", 1, odd)),
      ...["lookup", "lookupInt", "keys", "sourceOf", "remove", "toString", "set", "append"].map(
        (name) => [name, (odd) => new Config({ a: [1] })[name](odd, 1)]),
      ["set", (odd) => new Config({ a: [1] }).set("b", odd).append("a", odd).toString({})],
      ["new", (odd) => new Config(odd)],
      ["fromFile", (odd) => Config.fromFile(odd)],
      ...[
        renderPng, listMonitors, parseLibconfig, stringifyLibconfig, (odd) => parseLibconfig("", odd),
        (odd) => new Bar(odd), (odd) => new TextDisplay(odd), (odd) => bar.show(odd), (odd) => bar.show(1, odd),
        (odd) => showMessage(odd, { timeout: 1 }), (odd) => showMessage(1, odd), (odd) => text.configure(odd),
        (odd) => text.setText(odd, "x"), (odd) => text.setText(0, odd), (odd) => text.setSlider(0, odd),
        (odd) => text.setPercentage(0, odd), (odd) => text.append(odd), (odd) => text.scroll(odd),
      ].map((call) => [String(call).slice(0, 50).replace(/\\s+/g, " "), call]),
    ];
    for (const [name, call] of CALLS) {
      for (const [index, odd] of ODD.entries()) console.log(name, index, await outcome(() => call(odd)));
    }`);
  expect(lines.length).toBeGreaterThan(1500);
  expect(lines.filter((line) => line.includes("BUG"))).toEqual([]);
});
