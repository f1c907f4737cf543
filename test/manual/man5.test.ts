// The section 5 man pages are complete and true, since they come from the readers' own declarations.
import { expect, test } from "bun:test";
import { readdirSync } from "node:fs";
import { fileManuals } from "../../cmd/cli/file-manuals.ts";
import { editor } from "../support/editor.ts";
import { expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { must, run } from "../support/process.ts";

const manuals = fileManuals();
const keysOf = (manual) => manual.sections.flatMap((section) => section.keys ?? []);

test.each(manuals.map((manual) => [manual.name, manual]))("every key of %s(5) has its help", (_, manual) => {
  expect(keysOf(manual).length).toBeGreaterThan(30);
  const lacking = keysOf(manual).filter(({ help, type }) => !help || help.endsWith(".") || !type);
  expect(lacking.map(({ path }) => path)).toEqual([]);
});

test("install writes clean pages that name every key", async () => {
  const me = editor();
  expect((await me.run(["install"])).status).toBe(0);
  const cwd = `${me.home}/.local/share/man/man5`;
  expect(readdirSync(cwd).sort()).toEqual(manuals.map(({ name }) => `${name}.5`).sort());
  for (const manual of manuals) {
    const lint = await run(["mandoc", "-Tlint", "-Wwarning", `${manual.name}.5`], { cwd });
    expect([lint.status, lint.stdout]).toEqual([0, ""]);
    const page = await must(["sh", "-c", `mandoc -Tascii ${manual.name}.5 | sed 's/.\\x08//g'`], { cwd });
    const words = new Set(page.split(/\s+/));
    expect(keysOf(manual).filter(({ path }) => !words.has(path))).toEqual([]);
  }
});

test("writing out the stated defaults changes no picture", async () => {
  const me = editor();
  const lines = (title) =>
    manuals[0].sections
      .find((section) => section.title === title)
      // A font of any name replaces the built-in digits.
      .keys.filter((key) => /^("[^"]*"|-?[\d.]+|true|false)$/.test(key.default) && !/\.N\.|^font$/.test(key.path))
      .map((key) => `${key.path} = ${key.default}\n`);
  const draw = async (config) => {
    const words = ["bar", "-q", "-c", me.file("a.toml", config), "--png", "a.png", "--screen", "640x360"];
    expectSuccess(await me.run(words, { input: "65\n" }));
    return Picture.load(`${me.home}/a.png`);
  };
  expect(Math.min(lines("top-level keys").length, lines("styles").length)).toBeGreaterThan(5);
  expect((await draw(lines("top-level keys").join(""))).differences(await draw(""))).toBe(0);
  expect((await draw(`[default]\n${lines("styles").join("")}`)).differences(await draw("[default]\n"))).toBe(0);
});
