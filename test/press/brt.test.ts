// Users' presets, the FIFO and the bar behind it.
import { expect, test } from "bun:test";
import { chownSync, existsSync, lstatSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { BUILT_IN_COMMANDS } from "../../lib/controls/builtin.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device, keyboard, preset } from "../support/keys.ts";
import { probeBar, probeStyle, showsValue } from "../support/probe-style.ts";
import { AS_ROOT, asleep, CORPUS, must, NOBODY, signal, until } from "../support/process.ts";
import { pulseAudio } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

/** A desktop whose presets `p20`, `p40` and `p60` print that percentage. */
async function desktop(open = xvfb) {
  const screen = await open();
  const me = user(screen.env);
  const commands = [20, 40, 60].map((value) => `{ name = "p${value}"; command = "echo"; args = ["is ${value}%"]; }`);
  me.file(".config/osd/config.cfg", `commands = (${commands});\n${probeStyle("timeout = 0;")}`);
  const shows = async (value) => {
    expectSuccess(await me.run(["brt", `p${value}`]));
    await showsValue(screen, value);
  };
  const folder = `${me.env.XDG_RUNTIME_DIR}/osd`;
  const fifo = () => `${folder}/${readdirSync(folder).find((name) => name.endsWith(".fifo"))}`;
  return { screen, me, shows, folder, fifo, bars: () => me.processes(/ (bar|daemon) /) };
}

test.each([
  ["X11", xvfb],
  ["Wayland", sway],
])("on %s a press starts the daemon, which scripts can feed and which ends with its display", async (_, open) => {
  const { screen, me, shows, folder, fifo, bars } = await desktop(open);
  await shows(20);
  expect([statSync(folder).mode & 0o777, statSync(fifo()).mode & 0o777]).toEqual([0o700, 0o600]);
  await me.shell(`echo 77 > ${fifo()}`);
  await showsValue(screen, 77);
  await shows(40);
  expect(bars()).toHaveLength(1);
  await screen.server.stop("SIGTERM");
  await until(() => bars().length === 0, "the bar to end");
});

test("in one sway, presses that know only XWayland's DISPLAY share the card of the others", async () => {
  const { screen, me, shows, bars } = await desktop(() => sway({ xwayland: true }));
  const runtime = screen.toolEnv.XDG_RUNTIME_DIR;
  await screen.command(`exec echo $DISPLAY > ${runtime}/display`);
  const display = await until(
    () => existsSync(`${runtime}/display`) && readFileSync(`${runtime}/display`, "utf8").trim(),
  );
  Object.assign(me.env, { XDG_RUNTIME_DIR: runtime, DISPLAY: display, WAYLAND_DISPLAY: undefined });
  await shows(20);
  me.env.WAYLAND_DISPLAY = screen.env.WAYLAND_DISPLAY;
  await shows(60);
  expect(bars()).toHaveLength(1);
});

test("the press after kill -9, or after the FIFO is deleted, shows its value", async () => {
  const { shows, fifo, bars } = await desktop();
  await shows(20);
  signal(bars()[0].pid, "SIGKILL");
  await until(() => bars().length === 0);
  await shows(40);
  rmSync(fifo());
  await shows(60);
  await until(() => bars().length === 1, "the old bar to end");
});

test("a bar that the user started on the FIFO is left running, and gets the presses", async () => {
  const { screen, me, shows, fifo, bars } = await desktop();
  await shows(20);
  signal(bars()[0].pid, "SIGKILL");
  const own = me.start(["bar", "--quiet", "--fifo", fifo()]);
  await asleep(own.pid);
  expectSuccess(await me.run(["brt", "p40", "--scale=2"]));
  // The daemon would have drawn it at the press's scale.
  await showsValue(screen, 40);
  expect(bars().map(({ pid }) => pid)).toContain(own.pid);
});

test.each([
  ["on X11", [], /wob ended with status 1: .*display/i],
  ["with a bad argument", ["--nonsense"], /wob ended with status 1: .*nonsense/],
])("wob's own complaint %s is passed on, by doctor too", async (_, args, cause) => {
  const screen = await xvfb();
  const me = user(screen.env);
  const bar = `[process]\ncommand = "/usr/bin/wob"\nargs = ${JSON.stringify(args)}\nfifo_path = "${me.home}/pipe"\n`;
  me.file(".config/osd/config.toml", bar + preset("p", "echo", ["5%"]));
  expectOneLine(await me.run(["brt", "p"]), cause);
  await screen.until((picture) => picture.count(0x3d1616) > 1000, "the red card");
  expect((await me.run(["doctor"])).stdout.replace(/\s+/g, " ")).toMatch(cause);
});

test("with no display, a press still takes effect and says why nothing shows", async () => {
  const me = user();
  const raw = device(me, "backlight/panel", 50, 100);
  expectOneLine(await me.run(["brt", "brightness_up"]), /^osd brt: no display/);
  expect(raw()).toBe(55);
});

test("a stopped bar of the user's and a full FIFO hang no press", async () => {
  const { screen, me, shows, fifo } = await desktop();
  await shows(20);
  expectSuccess(await me.run(["daemon", "--stop"]));
  const own = me.start(["bar", "--quiet", "--fifo", fifo()]);
  await asleep(own.pid);
  signal(own.pid, "SIGSTOP");
  await me.shell(`yes 1 | dd of=${fifo()} oflag=nonblock bs=2`);
  expectSuccess(await me.run(["brt", "p60"]));
  signal(own.pid, "SIGCONT");
  await showsValue(screen, 60);
});

test("a bar that prints its usage and exits 0 has that passed on, by doctor too", async () => {
  const me = user();
  me.script("mybar", 'echo "usage: mybar FILE"');
  const bar = `[process]\ncommand = "mybar"\nfifo_path = "${me.home}/pipe"\n`;
  me.file(".config/osd/config.toml", bar + preset("p", "echo", ["5%"]));
  const cause = /mybar ended without reading its input: usage: mybar FILE/;
  expectOneLine(await me.run(["brt", "p"]), cause);
  expect((await me.run(["doctor"])).stdout.replace(/\s+/g, " ")).toMatch(cause);
});

test("a control's level reaches the user's bar through the daemon, from the first press on", async () => {
  const me = user((await xvfb()).env);
  device(me, "backlight/panel", 50, 100);
  me.script("mybar", 'exec cat >> "$HOME/got"');
  me.file(".config/osd/config.toml", '[process]\ncommand = "mybar"\nfifo_path = "$PIPES/pipe"\n');
  const got = me.file("got", "");
  for (const name of ["up", "up", "down"])
    expectSuccess(await me.run(["brt", `brightness_${name}`], { env: { PIPES: me.home } }));
  await until(() => readFileSync(got, "utf8") === "55\n60\n55\n");
});

test("bar --fifo reads across writers and sleeps between them", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  const bar = probeBar(me, "--fifo", "pipe");
  await until(() => existsSync(`${me.home}/pipe`));
  for (const value of [10, 90]) {
    await me.shell(`echo ${value} > pipe`);
    await showsValue(screen, value);
    await asleep(bar.pid);
  }
});

test("a failure shows on screen too", async () => {
  const { screen, me } = await desktop();
  expectOneLine(await me.run(["brt", "p200"]), /did you mean "p20"/);
  await screen.until((picture) => picture.count(0x3d1616) > 1000, "the red card");
});

test.each([
  ["the first group", ["7 of 42"], "regex = 'of (?P<n>[[:digit:]]+)'", "42"],
  ["the whole match", ["a\\n35%%"], "regex = '(?m)^\\d+%$'", "35"],
  ["a muted state", ["[12%%] [off]"], "muted = 'off'\nicon = 'mic'\nstyle = 'tv'", "12! tv mic"],
  ["arguments that no shell saw", ["%s", "$HOME; a  b *"], "words = true", "-- $HOME; a b *"],
])("a preset gives %s", async (_, args, more, line) => {
  const me = user();
  me.file(".config/barrette/barrette.toml", preset("volume_up", "printf", args, more));
  expect(await (await keyboard(me)).press("volume_up")).toBe(line);
});

test.each([
  ["sh", ["-c", "echo 5%; echo broken >&2; exit 3"], "", /sh failed with status 3: broken/],
  ["echo", ["nothing"], "", /echo printed no value: nothing/],
  ["no-such-program", [], "", /no-such-program is not installed/],
  ["sleep", ["1000"], "timeout = 200", /sleep was ended after 0.2 s/],
  ["echo", [`${"a".repeat(50_000)}!`], "regex = '^(a+)+$'", /printed no value/],
  ["echo", ["5"], "regex = '(?=5)'", /my.toml:5: bad regex/],
])("%s fails in one line, and leaves nothing locked or running (%#)", async (command, args, more, cause) => {
  const me = user();
  me.file("my.toml", preset("bad", command, args, more) + preset("good", "echo", ["5%"]));
  const { run, press, sent } = await keyboard(me);
  expectOneLine(await run("-c", "~/my.toml", "bad"), cause);
  expect(sent()).toStartWith("error -- ");
  expect(await press("-c", "$HOME/my.toml", "good")).toBe("5");
  expect(me.processes()).toEqual([]);
});

test("a run that is killed leaves no lock and no command behind", async () => {
  const me = user();
  me.file(
    ".config/osd/config.toml",
    preset("slow", "sleep", ["1000"], "timeout = 100000") + preset("good", "echo", ["5%"]),
  );
  const { press } = await keyboard(me);
  const slow = me.start(["brt", "slow"]);
  await until(() => me.processes(/^sleep/).length);
  await slow.stop();
  expect(await press("good")).toBe("5");
  await until(() => me.processes().length === 0);
});

const IN_THE_WAY = [
  ["is a symbolic link", (path) => symlinkSync("target", path)],
  ["is not a FIFO", (path) => Bun.write(path, "mine")],
  ...(AS_ROOT
    ? [["belongs to another user", (path) => must(["mkfifo", path]).then(() => chownSync(path, NOBODY, NOBODY))]]
    : []),
];

test.each(IN_THE_WAY)("a path that %s is refused and left untouched", async (fault, make) => {
  const me = user((await xvfb()).env);
  const path = `${me.home}/pipe`;
  await make(path);
  const before = lstatSync(path);
  me.file("my.toml", `[process]\nfifo_path = "${path}"\n${preset("p", "echo", ["5%"])}`);
  expectOneLine(await me.run(["brt", "-c", "my.toml", "p"]), new RegExp(fault));
  expectOneLine(await me.run(["bar", "--fifo", path]), new RegExp(fault));
  expect(lstatSync(path)).toEqual(before);
  expect(existsSync(`${me.home}/target`)).toBe(false);
});

test.skipIf(!CORPUS)("a barrette file starts its own bar once, which gets bare numbers", async () => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%; pactl set-sink-mute a 1");
  me.file(".asoundrc", "ctl.!default { type pulse }\n");
  me.script("wob", 'echo started >> "$HOME/got"; exec cat >> "$HOME/got"');
  // Only the FIFO is moved, since the usual one is shared with whoever runs the tests.
  const text = readFileSync(`${CORPUS}/barrette/03.toml`, "utf8");
  me.file(".config/barrette/barrette.toml", text.replace("[process]", `[process]\nfifo_path = "${me.home}/pipe"`));
  const got = me.file("got", "");
  for (const name of ["volume_up", "volume_up", "volume_down"]) expectSuccess(await me.shell(`links/brt ${name}`));
  await until(
    () => readFileSync(got, "utf8") === "started\n45\n50\n45\n",
    () => readFileSync(got, "utf8"),
  );
});

test("--list says where each preset comes from", async () => {
  const me = user();
  me.file(".config/osd/config.toml", preset("volume_up", "echo", ["5%"]));
  const { stdout } = await me.run(["brt", "--list"]);
  expect(stdout.match(/^volume_up .*/gm)).toEqual([expect.stringMatching(/config.toml +echo 5%$/)]);
  expect(stdout).toMatch(/^caps_lock +built in /m);
  expect(stdout.trimEnd().split("\n")).toHaveLength(BUILT_IN_COMMANDS.commands.length);
});

test.each(["volume_up", "volume_upp"])("osd %s names the command that was meant", async (word) => {
  expectOneLine(await user().run([word]), /unknown command .* did you mean "osd brt volume_up"/);
});
