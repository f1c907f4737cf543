// The npm package and the release, made from a copy of the working tree and used outside it.
import { expect, test } from "bun:test";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { BUN, DENO, must, put, ROOT, run, scratch } from "../support/process.ts";

const SLOW = 600_000;
/** npm needs its user's own settings to reach a registry. */
const inFolder = (cwd) => ({ cwd, env: process.env });

function copyOfTree() {
  const copy = scratch();
  const skipped = [".git", "dist", "node_modules"];
  for (const name of readdirSync(ROOT).filter((each) => !skipped.includes(each)))
    cpSync(`${ROOT}/${name}`, `${copy}/${name}`, { recursive: true });
  return copy;
}

async function expectCard(path) {
  expect((await Picture.load(path)).bounds().width).toBeGreaterThan(200);
}

const SOURCES = {
  tarball: async (copy) => {
    symlinkSync(`${ROOT}/node_modules`, `${copy}/node_modules`);
    return `${copy}/${(await must(["npm", "pack", "--silent"], inFolder(copy))).trim()}`;
  },
  "git URL": async (copy) => {
    const commit = "git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm test";
    await must(["sh", "-c", `git init -q && git add -A && ${commit}`], inFolder(copy));
    return `git+file://${copy}`;
  },
};

test.each(Object.entries(SOURCES))(
  "npm install of a %s gives a command and a typed library that draw",
  async (_, source) => {
    const app = scratch();
    put(`${app}/package.json`, '{ "type": "module" }');
    await must(["npm", "install", "--prefer-offline", "--no-audit", await source(copyOfTree())], inFolder(app));
    expectSuccess(await run([`${app}/node_modules/.bin/osd`, "bar", "--png", "cli.png"], { cwd: app, input: "65\n" }));
    await expectCard(`${app}/cli.png`);
    put(
      `${app}/draw.js`,
      'import { writeFileSync } from "node:fs"; import { renderPng } from "osd"; writeFileSync(process.argv[2], renderPng({ value: 65 }));',
    );
    for (const [name, runtime] of Object.entries({ bun: [BUN], deno: [DENO, "run", "-A"] })) {
      await must([...runtime, "draw.js", `${name}.png`], inFolder(app));
      await expectCard(`${app}/${name}.png`);
    }
    for (const words of [["draw.js"], ["--input-type=commonjs", "-e", 'require("osd")']]) {
      expect((await run(["node", ...words], inFolder(app))).stderr).toMatch(/^\w*Error.*needs Bun or Deno/m);
    }
    put(`${app}/typed.ts`, 'import { Bar } from "osd";\nnew Bar().show(5);\nnew Bar().show("5");');
    const { stdout } = await run(
      [`${ROOT}/node_modules/.bin/tsc`, "--noEmit", "--strict", "--module", "nodenext", "typed.ts"],
      inFolder(app),
    );
    expect(stdout).toMatch(/^typed.ts\(3,\d+\): error TS2345[^\n]*\n$/);
  },
  SLOW,
);

test(
  "the release has true checksums, and a .deb that draws and shares no file with xosd-bin or wob",
  async () => {
    const copy = copyOfTree();
    symlinkSync(`${ROOT}/node_modules`, `${copy}/node_modules`);
    await must([BUN, ".ci/release.ts", process.arch], inFolder(copy));
    const release = inFolder(`${copy}/dist/release`);
    const script = "sha256sum --quiet -c *.sha256; tar xzf *.tar.gz; dpkg-deb -x *.deb root; cd root; find . ! -type d";
    const files = (await must(["sh", "-ec", script], release)).match(/\/.*/g);
    const theirs = (await must(["dpkg", "-L", "xosd-bin", "wob"])).split("\n");
    expect(files).toContain("/usr/share/man/man1/osd.1.gz");
    expect(files.filter((file) => theirs.includes(file))).toEqual([]);
    for (const command of ["osd-*/osd bar", "root/usr/lib/osd/bin/xob -s card"]) {
      await must(["sh", "-c", `rm -f bar.png; echo 65 | ${command} --png bar.png`], release);
      await expectCard(`${release.cwd}/bar.png`);
    }
  },
  SLOW,
);
