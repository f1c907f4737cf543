// A new option never breaks an abbreviation that an earlier release took.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { allOptions } from "../../cmd/cli/command.ts";
import { COMMANDS } from "../../cmd/cli/registry.ts";
import { parseArguments } from "../../lib/options/getopt.ts";

const RELEASED = readFileSync(`${import.meta.dir}/../upgrade/0.1/options.txt`, "utf8")
  .match(/^\w.*/gm)
  .map((line) => line.split(" "))
  .map(([command, ...options]) => [command, options]);

/** `--l[ines]` stands for `--l`, `--li` and so on. */
function spellingsOf(form) {
  const [, stem, rest = ""] = /^([^[]+)(?:\[(.*)\])?$/.exec(form);
  return Array.from({ length: rest.length + 1 }, (_, count) => stem + rest.slice(0, count));
}

const asFlags = (options) =>
  Object.fromEntries(Object.entries(options).map(([name, option]) => [name, { ...option, type: undefined }]));
const meaning = (options, word) => Object.keys(parseArguments(asFlags(options), [word]).options)[0];

test.each(RELEASED)("osd %s takes every spelling of 0.1, and dates its newer options", async (name, released) => {
  const options = allOptions((await COMMANDS[name]()).command);
  const known = released.map((entry) => {
    const forms = entry.replace(/=$/, "").split(",");
    const option = meaning(options, spellingsOf(forms.at(-1)).at(-1));
    for (const word of forms.flatMap(spellingsOf)) expect([word, meaning(options, word)]).toEqual([word, option]);
    expect([option, options[option].type !== undefined]).toEqual([option, entry.endsWith("=")]);
    return option;
  });
  const undated = Object.keys(options).filter((option) => !/^0\.[2-9]/.test(options[option].since));
  expect(undated.sort()).toEqual(known.sort());
});

test("an abbreviation goes to the oldest option that it fits, and is refused among equals", () => {
  const options = { monitor: {}, min: { since: "0.2" }, mirror: { since: "0.2" } };
  expect(["--m", "--min", "--mir"].map((word) => meaning(options, word))).toEqual(["monitor", "min", "mirror"]);
  expect(() => meaning(options, "--mi")).toThrow("--mi could be --min or --mirror");
});
