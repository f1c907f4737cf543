// One daemon for a display: starting, joining, stopping and replacing it.
import { expect, test } from "bun:test";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readlinkSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { busCall } from "../../lib/desktop/dbus/bus.ts";
import { busClient, sessionBus } from "../support/bus.ts";
import { daemonDesktop } from "../support/daemon.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { probeStyle, showsValue } from "../support/probe-style.ts";
import { AS_ROOT, asleep, defer, must, OSD, procFile, run, signal, until } from "../support/process.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

const RED_CARD = (picture) => picture.count(0x3d1616) > 1000;

test.each([
  ["X11", xvfb],
  ["Wayland", sway],
])("on %s the first press starts it, and it is private, sleeps and holds no folder", async (_, open) => {
  const { me, press, daemons, socket } = await daemonDesktop(open);
  await press();
  const [pid] = daemons();
  await press();
  expect([daemons(), statSync(socket()).mode & 0o777, readlinkSync(`/proc/${pid}/cwd`)]).toEqual([[pid], 0o600, "/"]);
  await asleep(pid);
  expectSuccess(await me.run(["daemon", "--stop"]));
  await until(() => daemons().length === 0);
  expectSuccess(await me.run(["daemon", "--stop"]));
});

test("a crowd of first presses starts one daemon, and each steps once", async () => {
  const { screen, me, level, daemons } = await daemonDesktop();
  const presses = Array.from({ length: 20 }, () => me.run(["brt", "brightness_up", "--step=1"]));
  for (const result of await Promise.all(presses)) expectSuccess(result);
  expect([level(), daemons().length]).toEqual([70, 1]);
  await showsValue(screen, 70);
});

test("it stays through failures and other options, and a refused press changes nothing", async () => {
  const { screen, me, level, press, daemons } = await daemonDesktop();
  await press();
  const before = daemons();
  expectOneLine(await me.run(["brt", "brightness_up", "--monitor=nosuch"]), /no monitor "nosuch"/);
  expectOneLine(await me.run(["brt", "brightness_up", "--step=0"]), /--step must be/);
  await screen.until(RED_CARD, "the red card");
  expect(level()).toBe(55);
  expectSuccess(await me.run(["brt", "brightness_show", "--scale=2"]));
  await showsValue(screen, 4 * 55);
  me.file("other.cfg", `step = 20;\n${probeStyle("timeout = 0;")}`);
  await press("-c", "other.cfg");
  await press();
  expect([level(), daemons()]).toEqual([80, before]);
});

test("a press takes --style and --timeout, and the config as it was just saved", async () => {
  const { screen, me, level, press } = await daemonDesktop();
  await press();
  me.file(".config/osd/config.cfg", `step = 1;\n${probeStyle("timeout = 0;", "mine")}`);
  await press("--style=mine");
  expect(level()).toBe(56);
  expectSuccess(await me.run(["brt", "brightness_up", "--style=mine", "--timeout=50"]));
  await screen.until((picture) => picture.bands().length === 0, "the card to go");
});

test("a press's --scale does not outlast its card", async () => {
  const { screen, me, runs } = await daemonDesktop();
  me.start(["daemon", "--watch"]);
  await asleep(await runs("watch"));
  expectSuccess(await me.run(["brt", "brightness_show", "--scale=2"]));
  await showsValue(screen, 4 * 50);
  device(me, "backlight/panel", 30, 100);
  await showsValue(screen, 30);
});

test("a press with another device root is made on that device, and still shows", async () => {
  const { screen, me, level, press } = await daemonDesktop();
  await press();
  const other = device(me, "../../other/class/backlight/panel", 10, 100);
  expectSuccess(await me.run(["brt", "brightness_up"], { env: { OSD_SYSFS: `${me.home}/other` } }));
  expect([level(), other()]).toEqual([55, 15]);
  await showsValue(screen, 15);
});

test("a second daemon gives one process with the features of both", async () => {
  const { screen, me, press, runs } = await daemonDesktop();
  await press();
  const first = me.start(["daemon", "--watch"]);
  expect(await runs("watch")).toBe(first.pid);
  expectSuccess(await me.run(["daemon", "--panel"]));
  expect(await runs("watch", "panel")).toBe(first.pid);
  expectOneLine(await me.run(["daemon", "--monitor=nosuch"]), /no monitor/);
  const scaled = me.start(["daemon", "--scale=1"]);
  expect((await first.done).status).toBe(0);
  expect(await runs("watch", "panel")).toBe(scaled.pid);
  device(me, "backlight/panel", 20, 100);
  await showsValue(screen, 20);
});

test.each(["SIGKILL", "SIGSTOP"])(
  "after %s the next press shows, steps once, and the features come back",
  async (name) => {
    const { me, level, press, runs, doctor } = await daemonDesktop();
    me.start(["daemon", "--watch"]);
    for (let round = 1; round <= 3; round++) {
      const pid = await runs("watch");
      signal(pid, name);
      if (name === "SIGSTOP") expect(await doctor()).toContain("problem daemon it is frozen");
      await press();
      expect(level()).toBe(50 + 5 * round);
      expect(await runs("watch")).not.toBe(pid);
    }
  },
);

test("a frozen daemon is replaced though the note of its process id is empty", async () => {
  const { level, press, daemons, socket } = await daemonDesktop();
  await press();
  writeFileSync(`${socket()}-pid.note`, "");
  signal(daemons()[0], "SIGSTOP");
  await press();
  expect([level(), daemons().length]).toEqual([60, 1]);
});

test.each([
  ["--stop", (me) => me.run(["daemon", "--stop"])],
  ["SIGTERM", (_me, pid) => signal(pid, "SIGTERM")],
])("after %s the features stay away", async (_, stop) => {
  const { me, press, runs, doctor } = await daemonDesktop();
  const daemon = me.start(["daemon", "--watch"]);
  await stop(me, await runs("watch"));
  expect((await daemon.done).status).toBe(0);
  await press();
  await asleep(await runs());
  expect(await doctor()).not.toContain("watch");
});

test("a newer executable takes its place and its features, and uninstalling ends it", async () => {
  const { screen, me, level, runs, daemons } = await daemonDesktop();
  me.start(["daemon", "--watch"]);
  const pid = await runs("watch");
  expectSuccess(await me.run(["install"]));
  const installed = `${me.home}/.local/bin/osd`;
  const replace = () => {
    copyFileSync(OSD, `${installed}.new`);
    renameSync(`${installed}.new`, installed);
  };
  const isInstalled = () => readlinkSync(`/proc/${pid}/exe`) === installed;
  for (const before of [() => undefined, replace]) {
    before();
    expectSuccess(await me.shell(`${installed} brt brightness_up`));
    await showsValue(screen, level());
    expect([isInstalled(), await runs("watch")]).toEqual([true, pid]);
  }
  expect(level()).toBe(60);
  replace();
  await until(isInstalled, "the daemon to notice by itself");
  expect(await runs("watch")).toBe(pid);
  expectSuccess(await me.run(["uninstall"]));
  await until(() => daemons().length === 0, "the daemon to end");
});

test("one daemon is left when the runtime folder is removed, with or without a press at once", async () => {
  const { screen, me, folder, press, runs, socket } = await daemonDesktop();
  me.start(["daemon", "--watch"]);
  const pid = await runs("watch");
  const path = socket();
  rmSync(folder, { recursive: true });
  await until(() => existsSync(path) && existsSync(path.replace(/daemon$/, "fifo")));
  await me.shell(`echo 33 > ${path.replace(/daemon$/, "fifo")}`);
  await showsValue(screen, 33);
  expect(await runs("watch")).toBe(pid);
  signal(pid, "SIGSTOP");
  rmSync(folder, { recursive: true });
  await press();
  signal(pid, "SIGCONT");
  await runs("watch");
});

const canMount = AS_ROOT && (await run(["unshare", "-m", "mount", "-t", "tmpfs", "none", "/tmp"])).status === 0;

test.skipIf(!canMount)("presses work while the runtime folder has no inodes, and one daemon is left", async () => {
  const { me, press, daemons } = await daemonDesktop();
  const base = `${me.home}/small`;
  mkdirSync(base);
  await must(["mount", "-t", "tmpfs", "-o", "nr_inodes=40,mode=700", "none", base]);
  defer(() => must(["umount", "-l", base]));
  Object.assign(me.env, { XDG_RUNTIME_DIR: base, TMPDIR: me.home });
  await me.shell(`mkdir -m 700 ${base}/osd; for n in $(seq 50); do touch ${base}/fill$n; done`);
  await press();
  const first = daemons();
  await me.shell(`rm ${base}/fill*`);
  await press();
  expect(daemons()).toEqual(first);
});

test("the card shows when the FIFO's reader goes without reading", async () => {
  const { screen, me, press, socket } = await daemonDesktop();
  await press();
  const fifo = socket().replace(/daemon$/, "fifo");
  expectSuccess(await me.run(["daemon", "--stop"]));
  const holder = me.launch(["sh", "-c", `exec sleep 1000 <> ${fifo}`]);
  await until(() => procFile(holder.pid, "comm") === "sleep\n");
  expectSuccess(await me.run(["brt", "brightness_up"]));
  await holder.stop();
  await showsValue(screen, 60);
});

test("work in the temporary folder does not wake it", async () => {
  const { me, press, daemons } = await daemonDesktop();
  me.env.TMPDIR = `${me.home}/tmp`;
  me.file("tmp/first", "");
  await press();
  const [pid] = daemons();
  await asleep(pid);
  const reads = () => /^syscr.*/m.exec(procFile(pid, `task/${pid}/io`))[0];
  const before = reads();
  me.file("tmp/second", "");
  await asleep(pid);
  expect(reads()).toBe(before);
});

test("a feature that loses its bus is named and stops no other", async () => {
  const { me, press, runs, doctor } = await daemonDesktop();
  const bus = await sessionBus(me);
  me.start(["daemon", "--watch", "--notifications"]);
  const pid = await runs("watch", "notifier");
  await bus.stop();
  await until(async () => /problem notifier/.test(await doctor()), "doctor to name the notifier");
  await press();
  expect(await runs("watch")).toBe(pid);
});

test("a feature that cannot start says so on the card, and the others run", async () => {
  const { screen, me, runs } = await daemonDesktop();
  await sessionBus(me);
  busClient(me).call(busCall("RequestName", "su", "org.freedesktop.Notifications", 0));
  me.start(["daemon", "--watch", "--notifications"]);
  await screen.until(RED_CARD, "the red card");
  await runs("watch");
});

test("the daemon's --config holds for every press that gives none, a command of the user's too", async () => {
  const { screen, me, level, press, runs } = await daemonDesktop();
  const commands = 'commands = ({ name = "mine"; command = "echo"; args = ["12%"]; });';
  me.file("other.cfg", `step = 20;\n${commands}\n${probeStyle("timeout = 0;")}`);
  me.start(["daemon", "-c", "other.cfg"]);
  await runs();
  await press();
  await press("-c", ".config/osd/config.cfg");
  expect(level()).toBe(75);
  expectSuccess(await me.run(["brt", "mine"]));
  await showsValue(screen, 12);
});

test("a saved config with a fault shows the error card", async () => {
  const { screen, me, press } = await daemonDesktop();
  await press();
  me.file(".config/osd/config.cfg", "default = {");
  await screen.until(RED_CARD, "the red card");
});

test("a mixer that hangs holds up no other control", async () => {
  const { me, press, daemons } = await daemonDesktop();
  me.file("slow.toml", '[[controls]]\nname = "fan"\n[[controls.backends]]\nget = ["sleep", "1000"]\n');
  const hanging = me.start(["brt", "-c", "slow.toml", "fan_show"]);
  await until(() => me.processes(/^sleep/).length);
  await press();
  expect([procFile(hanging.pid, "comm"), daemons().length]).toEqual(["osd\n", 1]);
});

test("bad requests, stalled clients and a flood are refused, and hold up no press", async () => {
  const { level, press, raw, daemons } = await daemonDesktop();
  await press();
  const before = daemons();
  const stalled = Array.from({ length: 400 }, () => raw('{"kind":', { end: false }));
  const sender = '"version":"0.3.0","self":[]';
  for (const [bytes, refusal] of [
    ["", /incomplete/],
    ["{", /incomplete/],
    ["volume_up\n", /not a JSON object/],
    [`${"[".repeat(500_000)}\n`, /not a JSON object/],
    [`{"kind":"${"x".repeat(2 ** 21)}"}\n`, /too long|^$/],
    ['{"kind":"constructor"}\n', /no such request/],
    [`{"kind":"press",${sender},"words":"brightness_up"}\n`, /valid \\"words/],
    [`{"kind":"start",${sender},"features":{"tray":{}}}\n`, /no feature/],
  ])
    expect(await raw(bytes).reply).toMatch(refusal);
  await press();
  for (const { reply } of stalled) expect(await reply).toMatch(/incomplete|limit of 256|^$/);
  expect([level(), daemons()]).toEqual([60, before]);
});

test("it runs from source on Deno", async () => {
  const { screen, me, level } = await daemonDesktop();
  for (const expected of [55, 60]) {
    expectSuccess(await me.deno(["brt", "brightness_up"], { input: "" }).done);
    await showsValue(screen, expected);
  }
  expect([level(), me.processes(/deno.* daemon /).length]).toEqual([60, 1]);
});
