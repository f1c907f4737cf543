import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { deadExports, needlessExports } from "../support/dead-exports.ts";
import { ROOT } from "../support/process.ts";

const read = (...patterns) =>
  new Map(
    patterns
      .flatMap((pattern) => [...new Bun.Glob(pattern).scanSync({ cwd: ROOT, dot: true })])
      .map((path) => [path, readFileSync(`${ROOT}/${path}`, "utf8")]),
  );
const SOURCES = read("{cmd,lib}/**/*.ts", "build.ts", ".ci/*.ts", "docs/*.ts");
// The build puts the stand-ins under other people's code.
const isEntry = (path) => path === "lib/index.ts" || path.includes("/stand-ins/");

test("nothing that is exported is dead", async () => expect(await deadExports(SOURCES, isEntry)).toEqual([]));

test("no value is exported that only its own file uses", () => {
  expect(needlessExports(SOURCES, read("test/**/*.ts"), isEntry)).toEqual([]);
  const alone = new Map([["lib/a.ts", "export const own = 1;\nconsole.log(own);"]]);
  expect(needlessExports(alone, [], isEntry)).toEqual(["lib/a.ts: own"]);
});

test("the check is not misled by the same word elsewhere", async () => {
  const files = {
    "lib/a.ts": `export const imported = 1;
export const twin = 2;
// commented
export const commented = 3;
export type Unused = number;
export const shadowed = 4;
export const local = 5;
export const outer = (shadowed: number): number => shadowed + local;
export function recursive(): void { recursive(); }`,
    "lib/b.ts": 'export const twin = 1;\nexport { imported as passedOn } from "./a.ts";',
    "lib/c.ts": "export const late = 1;\nexport const never = 2;",
    "lib/index.ts": `export { imported, outer } from "./a.ts";
export { twin } from "./b.ts";
export const { late } = await import("./c.ts");`,
  };
  expect(await deadExports(new Map(Object.entries(files)), (path) => path === "lib/index.ts")).toEqual([
    ...["Unused", "commented", "recursive", "shadowed", "twin"].map((name) => `lib/a.ts: ${name}`),
    "lib/b.ts: passedOn",
    "lib/c.ts: never",
  ]);
});
