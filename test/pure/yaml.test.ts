import { expect, test } from "bun:test";
import { parseDocument } from "../../lib/formats/load.ts";
import { lookup } from "../../lib/formats/path.ts";
import { toPlain } from "../../lib/formats/plain.ts";
import { treeOf, words } from "../../lib/settings/read.ts";

const plain = (text, file = "a.yml") => toPlain(parseDocument(text, file).root);

test.each([
  ["", {}],
  ["---\na: ~\nb: null\nc:\nd: [~, x]\n---\n", { d: ["x"] }],
  ["a: 12:30\nb: no\nc: 1.0\nd: 0x10\ne: 1988-02-30", { a: "12:30", b: "no", c: 1, d: 16, e: "1988-02-30" }],
  ["x: &x {p: 1, q: 2, r: 3}\ny:\n  <<: *x\n  q: ~\n  r: 4", { x: { p: 1, q: 2, r: 3 }, y: { p: 1, r: 4 } }],
  ["a: |\r\n  one\r\n  two\r\n", { a: "one\ntwo\n" }],
])("YAML %j", (text, expected) => expect(plain(text)).toEqual(expected));

test("JSON may have tabs, nulls and a last comma", () => {
  expect(plain('{\n\t"a": null,\n\t"b": ["\\ud83d\\udd14",],\n}', "a.JSON")).toEqual({ b: ["🔔"] });
});

test.each(["a.yml", "a.yaml", "a.json"])("TOML and libconfig keep their meaning under the name %s", (file) => {
  for (const text of ["a = 1", "a: 1;", "a: 1", "{ a: 1; }"]) expect(plain(text, file)).toEqual({ a: 1 });
  expect(plain("[a]\nb = 1", file)).toEqual({ a: { b: 1 } });
});

test("a value knows its line, and a word how it was typed", () => {
  const { root } = parseDocument("# top\nleft:\n  - name: a\n\n  - name: b\n    run: [x, 0755, 1.10, true]", "a.yml");
  expect(["left", "left.0", "left.1", "left.1.run"].map((path) => lookup(root, path.split(".")).line)).toEqual([
    2, 3, 5, 6,
  ]);
  expect(words(lookup(root, ["left", "1", "run"]))).toEqual(["x", "0755", "1.10", "true"]);
});

test("a colour that YAML takes for a comment is reported", () => {
  const problems = [];
  treeOf("a: ~ #fff\nb: # none\nc: #fade out\n  d: x\ne:   #FF0000 # red", "a.yml", problems);
  expect(problems).toMatchObject([
    { severity: "typo", message: expect.stringMatching(/^a.yml:5: e .*write "#FF0000"$/) },
  ]);
});

const doubling = Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`).join("\n");
const deepening = Array.from({ length: 200 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}]`).join("\n");

test.each([
  ["a tab", "a:\n\t- b", /a.yml:2: syntax error: Tabs/],
  ["a repeated key", "a: x\na: y", /a.yml:2: duplicate key "a", first set on line 1/],
  ["a colour in brackets", "a: x\nb: { c: #ff0000 }\nd: x", /a.yml:2: .*#ff0000 is a YAML comment/],
  ["two documents", "a: x\n---\nb: y", /a.yml:3: a second document/],
  ["a list for settings", "- a", /a.yml:1: .*key: value/],
  ["an alias of itself", "a: &a [*a]", /a.yml:1: .*anchor "a"/],
  ["aliases that double", `a0: &a0 x\n${doubling}`, /aliases make more than/],
  ["aliases of a long text", `a: &a ${"x".repeat(1e5)}\nb: [${"*a,".repeat(1000)}]`, /a.yml:2: the aliases/],
  ["aliases that nest", `a0: &a0 x\n${deepening}`, /a.yml:101: nested more than 100/],
  ["brackets that nest", `a: ${"[".repeat(1e5)}`, /a.yml:1: nested more than 100/],
  ["lists that nest", `a:\n${"- ".repeat(1e5)}`, /a.yml:2: nested more than 100/],
  ["too much", `a: ${"x".repeat(3e5)}`, /limit of 256 KiB/],
])("YAML with %s is refused", (_, text, cause) => expect(() => plain(text)).toThrow(cause));
