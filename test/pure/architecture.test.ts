// Imports point one way, and only lib/system knows the runtime.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../support/process.ts";

/** What each part may import beside itself. docs/architecture.md shows the same. */
const MAY_IMPORT = {
  system: [],
  render: [],
  input: ["system"],
  options: ["system", "input"],
  formats: ["system", "input"],
  desktop: ["system", "input"],
  text: ["system", "render"],
  image: ["system", "render", "input", "formats"],
  display: ["system", "render"],
  widgets: ["render"],
  settings: ["system", "render", "input", "formats", "widgets"],
  overlay: ["system", "render", "input", "text", "image", "display", "widgets", "settings"],
  controls: ["system", "input", "formats", "desktop", "settings"],
  press: ["system", "input", "desktop", "settings", "controls"],
  notify: ["system", "render", "input", "desktop", "text", "image", "display", "widgets", "settings", "overlay"],
  panel: [
    ...["system", "render", "input", "formats", "desktop", "text", "image", "display", "widgets", "settings"],
    ...["overlay", "controls", "press"],
  ],
  compat: ["system", "render", "input", "options", "formats", "widgets", "settings", "overlay", "press"],
  setup: [
    ...["system", "formats", "desktop", "text", "image", "display", "settings", "overlay", "controls", "press"],
    ...["notify", "panel", "compat"],
  ],
  api: ["system", "render", "input", "formats", "display", "widgets", "settings", "overlay"],
  "index.ts": ["system", "api"],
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

test("only lib/system names a runtime", () => {
  const naming = sources.filter(({ text }) => /\b(Bun|Deno)\.[a-zA-Z]|"(bun|node):/.test(text));
  expect([...new Set(naming.map(({ path }) => partOf(path)))]).toEqual(["system"]);
});

test("nothing that is exported is dead", () => {
  const all = [...sources, ...read("build.ts")].map(({ text }) => text).join("\n");
  const exported = [...all.matchAll(/^export (?:async |abstract )?(?:function|const|class|interface|type) (\w+)/gm)];
  const uses = Map.groupBy(all.match(/\w+/g), (word) => word);
  expect(exported.map(([, name]) => name).filter((name) => uses.get(name).length < 2)).toEqual([]);
});
