// How old wob command lines and input lines are read.
import { expect, test } from "bun:test";
import { wobParser } from "../../lib/compat/wob/lines.ts";
import { OLD_OPTIONS, readCommandLine } from "../../lib/compat/wob/options.ts";
import { loadWob } from "../../lib/compat/wob/settings.ts";
import { parseArguments } from "../../lib/options/getopt.ts";
import { put, scratch } from "../support/process.ts";

function wob(words, ini) {
  const commandLine = readCommandLine(parseArguments(OLD_OPTIONS, words.split(" ").filter(Boolean)).options);
  const warnings = [];
  const settings = loadWob(ini ? [put(`${scratch()}/wob.ini`, ini)] : [], warnings, commandLine.settings);
  const parser = wobParser(
    () => settings,
    commandLine,
    (message) => warnings.push(message),
  );
  return (line) => {
    const reading = parser.parse(line);
    const { bg, fg } = parser.resolve(reading).look.style.color.normal;
    const hex = (color) => color.toString(16).padStart(8, "0");
    return { ...reading, warnings, drawn: `${hex(fg)} on ${hex(bg)}` };
  };
}

test.each([
  ["--bar-color #FF8800FF --background-color #000000FF", "ffff8800 on ff000000"],
  ["--bar-color #FFFF8800 --background-color #FF000000", "ffff8800 on ff000000"],
  ["--bar-color #a3be8cff", "ffa3be8c on ff000000"],
  ["--bar-color #ffa3be8c", "ffa3be8c on ff000000"],
  ["--background-color #000000aa", "ffffffff on aa000000"],
  ["--background-color #2e3440dd --bar-color #88c0d0dd", "dd88c0d0 on dd2e3440"],
  ["--background-color #dd2e3440 --bar-color #dd88c0d0", "dd88c0d0 on dd2e3440"],
  ["--background-color #00505050 --bar-color #FF806050", "ff806050 on 00505050"],
  ["--background-color #B0000000 --bar-color #B0FFFFFF", "b0ffffff on b0000000"],
  ["--background-color #80FF0000", "ffffffff on 80ff0000"],
  ["--bar-color #80FFFFFF", "80ffffff on ff000000"],
  ["--bar-color #FF8800FF", "ff8800ff on ff000000"],
  ["--bar-color #FF8800FF --overflow-mode none", "ffff8800 on ff000000"],
  ["--bar-color #FF8800FF --overflow-bar-color #FFFF0000", "ff8800ff on ff000000"],
  ["--bar-color #FF8800FF --color-order rgba", "ffff8800 on ff000000"],
  ["--bar-color #a3be8cff --color-order argb", "a3be8cff on ff000000"],
  ["--bar-color FF880080 --background-color #123456", "80ff8800 on ff123456"],
])("%s draws %s", (words, drawn) => expect(wob(words)("50")).toMatchObject({ drawn, warnings: [] }));

test("colours on a line follow the command line, or else themselves and the lines before", () => {
  const undecided = "5 #FF0000FF #FFFFFFFF #FF8800FF";
  expect(wob("--border-color #202020FF")(undecided).drawn).toBe("ffff8800 on ffff0000");
  expect(wob("--color-order argb")("5 #000000FF #FFFFFFFF #FFFFFFFF").drawn).toBe("ffffffff on 000000ff");
  const feed = wob("");
  expect([undecided, "5 #000000FF #FFFFFFFF #FFFFFFFF", undecided].map((line) => feed(line).drawn)).toEqual([
    "ff8800ff on ff0000ff",
    "ffffffff on ff000000",
    "ffff8800 on ffff0000",
  ]);
});

test.each([
  ["80 2", { value: 80, drawn: "ff000002 on ff000000", warnings: [] }],
  ["40 low battery ", { value: 40, drawn: "ff0000ba on ff000000", warnings: [] }],
  ["40% low battery -- Plug in", { value: 40, label: "Plug in", drawn: "ff0000ba on ff000000" }],
  ["40 ! 2", { value: 40, alternate: true, drawn: "ff000002 on ff000000" }],
  ["40 low battery !", { value: 40, alternate: true, warnings: [] }],
  ["40 2 @1", { value: 40, drawn: "ff000002 on ff000000", warnings: [] }],
  ["40 -- Words", { value: 40, label: "Words", warnings: [] }],
  ["40  -- Words", { value: 40, label: "Words", warnings: [] }],
  ["40 low", { value: 40, warnings: ['unknown style "low"'] }],
  ["80 3", { value: 80, warnings: ['unknown style "3"'] }],
])("the rest of the line %j is the style", (line, expected) => {
  expect(wob("", "[style.2]\nbar_color = 000002\n[style.low battery]\nbar_color = 0000ba")(line)).toMatchObject(
    expected,
  );
});
