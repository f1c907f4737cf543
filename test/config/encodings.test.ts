// Text is read in its own encoding, and a file's name is bytes.
import { afterAll, beforeAll, expect, test } from "bun:test";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { editor } from "../support/editor.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { GREEN, probeStyle } from "../support/probe-style.ts";
import { must, OSD, run } from "../support/process.ts";

const LOCALES = mkdtempSync(`${tmpdir()}/osd-locales-`);
beforeAll(() => must(["localedef", "-i", "ru_RU", "-f", "KOI8-R", `${LOCALES}/ru_RU`]));
afterAll(() => rmSync(LOCALES, { recursive: true }));

const encoded = async (text, encoding) => (await run(["iconv", "-f", "UTF-8", "-t", encoding], { input: text })).bytes;

/** Runs a script that is saved in `encoding`, which is how its words get to be bytes that are not UTF-8. */
function typist(LANG, encoding) {
  const me = editor({ LANG, LOCPATH: LOCALES, OSD });
  const type = async (script) => {
    me.file("typed.sh", await encoded(script, encoding));
    return me.shell("sh typed.sh");
  };
  const drawn = async (script) => {
    expectSuccess(await type(`${script} --png out.png --screen 500x200`));
    return Picture.load(`${me.home}/out.png`);
  };
  return { ...me, type, drawn };
}

// Only the first is installed, and its name does not give its encoding away.
test.each([
  ["ru_RU", "KOI8-R", "Громкость"],
  ["pl_PL.ISO-8859-2", "ISO-8859-2", "Głośność"],
  ["ja_JP.eucJP", "EUC-JP", "音量を上げる"],
  ["C.UTF-8", "CP1252", "Lautstärke€"],
  ["C", "CP1252", "Lautstärke€"],
])("under %s, %s is read wherever text comes in", async (locale, encoding, word) => {
  const [legacy, unicode] = [typist(locale, encoding), typist(locale, "UTF-8")];
  const preset = `[[commands]]\nname = "${word}"\ncommand = "echo"\nargs = ["${word}"]\nwords = true`;
  for (const script of [
    `echo ${word} | $OSD cat`,
    `$OSD show ${word}`,
    `echo '["${word}"]\nlabel = "${word}"' > a.toml; echo 50 | $OSD bar -q -c a.toml -s ${word}`,
    `echo '${preset}' > a.toml; $OSD brt -c a.toml ${word}`,
  ]) {
    const [first, second] = await Promise.all([unicode.drawn(script), legacy.drawn(script)]);
    expect(first.bounds()).toBeTruthy();
    expect([script, second.differences(first, 0)]).toEqual([script, 0]);
  }
  for (const { type } of [legacy, unicode])
    expect((await type(`$OSD config set b.toml a.label ${word} && cat b.toml`)).stdout).toContain(`"${word}"`);
});

test("an edit is saved in the file's encoding, or refused", async () => {
  const before = await encoded('# Громкость\n[a]\nlabel = "x"\n', "CP1251");
  const native = typist("ru_RU.CP1251", "CP1251");
  const path = native.file("a.toml", before);
  expectOneLine(await native.config("set", path, "a.label", "音"), /CP1251, cannot hold/);
  expectOneLine(await editor({ LANG: "C.UTF-8" }).config("set", path, "a.label", "Звук"), /cannot hold/);
  expect(readFileSync(path)).toEqual(before);
  expectSuccess(await native.type("$OSD config set a.toml a.label Звук"));
  await editor({ LANG: "C.UTF-8" }).printed("set", path, "a.radius", "2");
  expect(readFileSync(path)).toEqual(await encoded('# Громкость\n[a]\nlabel = "Звук"\nradius = 2\n', "CP1251"));
});

test("stray bytes, and lines that end in CR, outlast an edit", async () => {
  const { file, printed } = editor();
  for (const saved of [
    (step) => Buffer.concat([Buffer.from("# Déjà vu "), Buffer.of(0xff), Buffer.from(`\nstep = ${step}\n`)]),
    (step) => Buffer.from(`# old\rstep = ${step}\r`),
  ]) {
    const path = file("a.toml", saved(1));
    await printed("set", path, "step", "2");
    expect(readFileSync(path)).toEqual(saved(2));
  }
});

test("a file opens whatever bytes its name has", async () => {
  const { home, type, drawn } = typist("C.UTF-8", "CP1252");
  const plain = await drawn("echo Hello | $OSD cat");
  expect((await drawn(`echo Hello > café.txt; $OSD cat café.txt`)).differences(plain, 0)).toBe(0);
  expectSuccess(
    await type("$OSD show Hi --png é.png --screen 50x50 && $OSD show --image é.png --icon é.png --png b.png"),
  );
  expect((await type("$OSD cat thé.txt 2>&1")).bytes.toString("latin1")).toMatch(/thé.txt: no such file/);

  writeFileSync(`${home}/style`, probeStyle());
  const include = `mkdir -p é/osd; cp style é/osd/à.cfg; echo '@include "à.cfg"' > é/osd/config.cfg`;
  const bar = await drawn(`${include}; echo 100 | XDG_CONFIG_HOME=$HOME/é $OSD bar -q`);
  expect(bar.bounds(GREEN)).toMatchObject({ width: 400 });
  expect((await type("$OSD config set ö/ü.toml step 2 && cat ö/ü.toml")).stdout).toBe("step = 2\n");
});

test("a preset's program gets the bytes of its words and of the environment", async () => {
  const { home, drawn } = typist("ru_RU", "KOI8-R");
  const preset = `[[commands]]\nname = "a"\ncommand = "sh"\nargs = ["-c", "echo Да $WORD > got; echo 5"]\nwords = true`;
  await drawn(`echo '${preset}' > a.toml; WORD=Нет $OSD brt -c a.toml a`);
  expect(readFileSync(`${home}/got`)).toEqual(await encoded("Да Нет\n", "KOI8-R"));
});

test("a press loads iconv only for a config that is not UTF-8", async () => {
  const preset = `# Да\n[[commands]]\nname = "a"\ncommand = "sh"\nargs = ["-c", "cp /proc/$PPID/maps .; echo 5"]\nwords = true`;
  for (const encoding of ["UTF-8", "KOI8-R"]) {
    const { home, drawn } = typist("ru_RU", encoding);
    await drawn(`echo '${preset}' > a.toml; $OSD brt -c a.toml a`);
    expect(readFileSync(`${home}/maps`, "utf8").includes("KOI8-R.so")).toBe(encoding !== "UTF-8");
  }
});
