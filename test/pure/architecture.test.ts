// Imports point one way, and only lib/system knows the runtime.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../support/process.ts";

/** What each part may import beside itself. */
const MAY_IMPORT = {
  system: [],
  render: [],
  input: ["system"],
  options: ["system", "input"],
  formats: ["system", "input"],
  desktop: ["system", "render", "input", "display"],
  text: ["system", "render"],
  image: ["system", "render", "input", "formats"],
  display: ["system", "render"],
  widgets: ["render"],
  settings: ["system", "render", "input", "formats", "image", "widgets"],
  overlay: ["system", "render", "input", "desktop", "text", "image", "display", "widgets", "settings"],
  controls: ["system", "input", "formats", "desktop", "settings"],
  host: ["system", "input", "display", "settings", "overlay", "controls", "compat"],
  watch: ["system", "input", "desktop", "settings", "controls", "host"],
  press: ["system", "input", "options", "formats", "desktop", "settings", "controls", "compat", "host"],
  notify: [
    "system",
    "render",
    "input",
    "desktop",
    "text",
    "image",
    "display",
    "widgets",
    "settings",
    "overlay",
    "compat",
    "host",
  ],
  panel: [
    ...["system", "render", "input", "formats", "desktop", "text", "image", "display", "widgets", "settings"],
    ...["overlay", "controls", "host", "press", "notify"],
  ],
  keys: ["system", "input", "desktop", "settings", "host", "press"],
  compat: ["system", "render", "input", "options", "formats", "widgets", "settings", "overlay", "press"],
  setup: [
    ...[
      "system",
      "input",
      "formats",
      "desktop",
      "text",
      "image",
      "display",
      "settings",
      "overlay",
      "controls",
      "press",
    ],
    ...["render", "widgets", "notify", "panel", "compat"],
  ],
  api: [
    ...["system", "render", "input", "formats", "desktop", "image", "display", "widgets", "settings", "overlay"],
    ...["controls", "press", "panel"],
  ],
  "index.ts": ["system", "formats", "api"],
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
    partOf(from) === "cmd" || [partOf(from), ...MAY_IMPORT[partOf(from)]].includes(partOf(to));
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
