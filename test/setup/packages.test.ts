// The npm package and the release, made from a copy of the working tree and used outside it.
import { expect, test } from "bun:test";
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { sessionBus } from "../support/bus.ts";
import { expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { Picture } from "../support/picture.ts";
import { BUN, DENO, must, OSD, put, ROOT, run, scratch, until } from "../support/process.ts";
import { user } from "../support/user.ts";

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

/** A press, the panel, a YAML file and the D-Bus notifier, each of which loads code of its own. */
async function expectEveryPart(...osd) {
  const me = user();
  await sessionBus(me);
  const level = device(me, "backlight/panel", 50, 100);
  const works = async (...words) => expectSuccess(await me.launch([...osd, ...words], { input: "" }).done);
  await works("brt", "brightness_up", "--png", "press.png");
  expect(level()).toBe(55);
  await works("panel", "-c", me.file("panel.yml", "left:\n  - text: Hello\n"), "--png", "panel.png");
  me.launch([...osd, "serve", "--dbus", "--png", "notice.png"]);
  await until(async () => (await me.shell("notify-send Hello 'from another program'")).status === 0);
  await until(async () => (await Picture.load(`${me.home}/notice.png`).catch(() => undefined))?.bounds());
  for (const name of ["press", "panel", "notice"]) await expectCard(`${me.home}/${name}.png`);
}

test("the source runs every part on Deno", () => expectEveryPart(DENO, "run", "-A", `${ROOT}/cmd/main.ts`));

test("nothing needs a newer glibc than the manual says", async () => {
  const versions = (listing) => [...listing.matchAll(/GLIBC_2\.(\d+)\S*\s+(\w+)$/gm)];
  const libc = /\/\S+libc\.so\.6/.exec(await must(["ldd", OSD]))[0];
  const introduced = new Map();
  for (const [, minor, name] of versions(await must(["objdump", "-T", libc])))
    introduced.set(name, Math.min(Number(minor), introduced.get(name) ?? Number.POSITIVE_INFINITY));
  const declared = (await must(["grep", "-rhoP", '\\w+(?=: \\["(int|long|void|double)")', `${ROOT}/lib`])).split("\n");
  const linked = versions(await must(["objdump", "-T", OSD])).map(([, minor]) => Number(minor));
  expect(Math.max(...linked, ...declared.map((name) => introduced.get(name) ?? 0))).toBe(28);
});

/** These need the built-in controls and the YAML parser, which the package must hold. */
async function expectLevelsIn(app, runtime) {
  const me = user({ NO_COLOR: "1" });
  device(me, "backlight/panel", 50, 100);
  me.file("panel.yml", "left:\n  - name: brightness\n");
  const program = `import { Control, loadPanel } from "osd";
    using light = await Control.open("brightness");
    await light.set(70);
    await using panel = await loadPanel("panel.yml");
    console.log(panel.state.left[0].text);`;
  const result = await me.launch([...runtime, put(`${app}/levels.ts`, program)]).done;
  expectSuccess(result);
  expect(result.stdout).toBe("70%\n");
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
    await expectEveryPart(`${app}/node_modules/.bin/osd`);
    put(
      `${app}/draw.js`,
      `import { writeFileSync } from "node:fs";
      import { Config, renderPng } from "osd";
      Config.parse("# kept\\n").set("bar.value", 65).save("bar.cfg");
      writeFileSync(process.argv[2], renderPng({ value: Config.fromFile("bar.cfg").lookupInt("bar.value") }));`,
    );
    for (const [name, runtime] of Object.entries({ bun: [BUN], deno: [DENO, "run", "-A"] })) {
      await must([...runtime, "draw.js", `${name}.png`], inFolder(app));
      await expectCard(`${app}/${name}.png`);
      await expectLevelsIn(app, runtime);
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
    expect(await must(["sh", "-c", "dpkg-deb -f *.deb Depends"], release)).toBe("libc6 (>= 2.28)\n");
    await expectEveryPart(`${release.cwd}/root/usr/bin/osd`);
    for (const command of ["osd-*/osd bar", "root/usr/lib/osd/bin/xob -s card"]) {
      await must(["sh", "-c", `rm -f bar.png; echo 65 | ${command} --png bar.png`], release);
      await expectCard(`${release.cwd}/bar.png`);
    }
  },
  SLOW,
);
