// Imports point one way, and only lib/system knows the runtime.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../support/process.ts";

/** What each part may import beside itself. Each names only parts that stand before it. */
const MAY_IMPORT = {
  system: "",
  render: "",
  input: "system",
  options: "system input",
  formats: "system input",
  text: "system render",
  image: "system render input formats",
  display: "system render",
  desktop: "system input display",
  widgets: "render",
  settings: "system render input formats image widgets",
  overlay: "system render input text image display desktop widgets settings",
  compat: "system render input options formats widgets settings overlay",
  controls: "system input formats desktop settings",
  client: "system input",
  host: "system input display settings overlay compat controls",
  watch: "system input desktop settings controls host",
  press: "system input formats image settings compat controls client host",
  notify: "system render input options text image display desktop widgets settings overlay client host",
  panel: "system render input formats text display desktop widgets settings overlay controls client host press notify",
  keys: "system input desktop settings host notify",
  daemon: "system input desktop settings overlay client host watch press notify panel keys",
  setup:
    "system render input formats text image display desktop widgets settings overlay compat controls client watch press notify panel",
  api: "system render input formats display desktop widgets settings overlay controls press panel",
  "index.ts": "system formats api",
};

const read = (pattern) =>
  [...new Bun.Glob(pattern).scanSync(ROOT)].map((path) => ({ path, text: readFileSync(join(ROOT, path), "utf8") }));
const sources = read("{cmd,lib}/**/*.ts");
const partOf = (path) => (path.startsWith("lib/") ? path.split("/")[1] : "cmd");
const importsOf = ({ path, text }) =>
  [...text.matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g)].map(([, target]) => join(dirname(path), target));

test("each part of lib/ imports only those below it", () => {
  const edges = sources.flatMap((file) => importsOf(file).map((target) => [file.path, target]));
  const allowed = ([from, to]) =>
    partOf(from) === "cmd" || [partOf(from), ...MAY_IMPORT[partOf(from)].split(" ")].includes(partOf(to));
  const parts = Object.keys(MAY_IMPORT);
  const importsLater = (part, at) => MAY_IMPORT[part].split(" ").some((other) => parts.indexOf(other) >= at);
  expect(parts.filter(importsLater)).toEqual([]);
  expect(edges.length).toBeGreaterThan(sources.length);
  expect(edges.filter((edge) => !allowed(edge))).toEqual([]);
});

test("no files import each other in a circle", () => {
  const imports = new Map(sources.map((file) => [file.path, importsOf(file)]));
  const clear = new Set();
  const circleFrom = (path, trail) => {
    if (trail.includes(path)) return [...trail.slice(trail.indexOf(path)), path];
    if (clear.has(path)) return undefined;
    for (const target of imports.get(path)) {
      const circle = circleFrom(target, [...trail, path]);
      if (circle) return circle;
    }
    clear.add(path);
  };
  expect([...imports.keys()].map((path) => circleFrom(path, [])).find(Boolean)).toBeUndefined();
});

test("the overlay, the widgets and the displays know no older tool", () => {
  const core = sources.filter(({ path }) => ["overlay", "widgets", "display"].includes(partOf(path)));
  const naming = core.filter(({ text }) => /\b(xob|wob|osd_cat|xosd|barrette|ghosd|classic)\b/i.test(text));
  expect(naming.map(({ path }) => path)).toEqual([]);
});

test("only lib/system names a runtime", () => {
  const naming = sources.filter(({ text }) => /\b(Bun|Deno)\.[a-zA-Z]|"(bun|node):/.test(text));
  expect([...new Set(naming.map(({ path }) => partOf(path)))]).toEqual(["system"]);
});

test("setup/ knows no single program that we replace", () => {
  const imported = sources.filter(({ path }) => partOf(path) === "setup").flatMap(importsOf);
  const general = ["tool", "tools", "style-files"].map((name) => `lib/compat/${name}.ts`);
  expect(imported.filter((path) => partOf(path) === "compat" && !general.includes(path))).toEqual([]);
});
