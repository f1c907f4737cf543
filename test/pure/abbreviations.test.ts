// test/upgrade/options.test.ts holds this rule against the releases themselves.
import { expect, test } from "bun:test";
import { parseArguments } from "../../lib/options/getopt.ts";

const meaning = (options, word) => Object.keys(parseArguments(options, [word]).options)[0];

test("an abbreviation goes to the oldest option that it fits, and is refused among equals", () => {
  const options = { monitor: {}, min: { since: "0.2" }, mirror: { since: "0.2" } };
  expect(["--m", "--min", "--mir"].map((word) => meaning(options, word))).toEqual(["monitor", "min", "mirror"]);
  expect(() => meaning(options, "--mi")).toThrow("--mi could be --min or --mirror");
});
