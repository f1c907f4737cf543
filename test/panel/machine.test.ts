// The components that measure the machine, on made-up /proc and sysfs trees and on real mounts.
import { expect, test } from "bun:test";
import { existsSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { BLUE, bareDesktop, drawn, panelFile, runComponents, startPanel } from "../support/panel.ts";
import { asleep, HAS_NAMESPACES } from "../support/process.ts";
import { user } from "../support/user.ts";

const WARNING = 0xff9f43;
const GIB = 2 ** 20;

/** Files are replaced whole, since a reading may come at any moment. */
function machine(me = user()) {
  me.env.OSD_PROCFS = `${me.home}/proc`;
  const write = (path, text) => renameSync(me.file(`${path}.new`, `${text}\n`), `${me.home}/${path}`);
  const memory = (available) =>
    write(
      "proc/meminfo",
      `MemTotal: ${16 * GIB} kB\nMemFree: 5 kB\nMemAvailable: ${available * GIB} kB\nSwapTotal: ${2 * GIB} kB\nSwapFree: ${1.5 * GIB} kB`,
    );
  const chip = (number, name, sensors) => {
    write(`sys/class/hwmon/hwmon${number}/name`, name);
    for (const [index, [label, value]] of Object.entries(sensors).entries()) {
      write(`sys/class/hwmon/hwmon${number}/temp${index + 1}_label`, label);
      write(`sys/class/hwmon/hwmon${number}/temp${index + 1}_input`, value);
    }
  };
  return { me, write, memory, chip };
}

const quick = (name, more) => ({ name, interval: 100, ...more });

test("cpu is the busy share between two readings, without guests' time or waiting for the disk", async () => {
  const { me, write } = machine();
  write("proc/stat", "cpu  100 50 50 700 100 0 0 0 90 40\ncpu0 1 1 1 1 1 1 1 1 0 0");
  write("proc/loadavg", "1.50 0.20 0.10 1/200 99");
  const panel = runComponents(me, [quick("cpu"), quick("cpu", { format: "{load} {Percent}" })]);
  await panel.reads("20%", "1.50 20");
  write("proc/stat", "cpu  160 50 60 720 105 2 2 1 150 40");
  await panel.reads("75%", "1.50 75");
  write("proc/stat", "cpu  170 50 60 720 100 2 2 1 150 40");
  await panel.reads("100%", "1.50 100");
  expect(panel.stderr).toBe("");
});

test("memory counts caches as free, also where the kernel does not add them up", async () => {
  const { me, write, memory } = machine();
  memory(12);
  const format = "{used}/{total} {free} {swap_percent} {swap_used}";
  const panel = runComponents(me, [quick("memory"), quick("memory", { format })]);
  await panel.reads("25%", "4.0G/16.0G 12.0G 25 0.5G");
  write(
    "proc/meminfo",
    "MemTotal: 512000 kB\nMemFree: 128000 kB\nSwapCached: 9 kB\nBuffers: 28000 kB\nCached: 100000 kB",
  );
  await panel.reads("50%", "250M/500M 250M 0 0.0M");
});

test("temperature finds the processor's sensor, takes any other by name, and follows one that moves", async () => {
  const { me, write, chip } = machine();
  chip(0, "acpitz", { zone: 27800 });
  chip(2, "nvme", { Composite: 38850, "Sensor 1": -5000 });
  chip(10, "k10temp", { Tctl: 81000, Tdie: 54400 });
  write("sys/class/thermal/thermal_zone3/type", "iwlwifi_1");
  write("sys/class/thermal/thermal_zone3/temp", 44000);
  const sensors = [
    "NVMe",
    "nvme/Sensor 1",
    "tctl",
    "iwlwifi_1",
    `${me.home}/sys/class/hwmon/hwmon0/temp1_input`,
    "gpu",
  ];
  const left = [
    quick("temperature", { format: "{fahrenheit}" }),
    ...sensors.map((sensor) => quick("temperature", { sensor })),
  ];
  const panel = runComponents(me, left);
  await panel.reads("130", "39°C", "-5°C", "81°C", "44°C", "28°C", "");
  rmSync(`${me.home}/sys/class/hwmon/hwmon2`, { recursive: true });
  await panel.reads("130", "", "", "81°C", "44°C", "28°C", "");
  chip(11, "nvme", { Composite: 40000 });
  await panel.reads("130", "40°C", "", "81°C", "44°C", "28°C", "");
});

test.skipIf(!HAS_NAMESPACES || !existsSync("/dev/fuse"))(
  "disk agrees with df, follows a mount, and a hung one holds up nothing else",
  async () => {
    const me = user();
    symlinkSync("far away", `${me.home}/link`);
    me.file("word", "first");
    // A FUSE mount whose server never answers hangs as one of a network does.
    const mounts = `mkdir small usb "far away"; mount -t tmpfs -o size=10m x small; head -c 4194304 /dev/zero > small/file
    exec 7<>/dev/fuse; mount -i -t fuse -o fd=7,rootmode=40000,user_id=0,group_id=0 x "far away"; exec "$@"`;
    const left = [
      quick("disk", { path: "~/small/file", format: "{percent}% {used} {free} {total}" }),
      quick("disk", { mount: "~/usb", format: "{total}" }),
      quick("disk", { path: "~/link/folder" }),
      { command: ["cat", "word"], interval: 100 },
    ];
    const panel = runComponents(me, left, ["unshare", "-rm", "sh", "-ec", mounts, "sh"]);
    await panel.reads("40% 4.0M 6.0M 10.0M", "", "", "first");
    const inside = (script) => me.shell(`nsenter -t ${panel.pid} -U -m --preserve-credentials sh -c 'cd ~; ${script}'`);
    expect((await inside("df -m --output=pcent,used,avail small")).stdout).toMatch(/40% +4 +6\n/);
    await inside("mount -t tmpfs -o size=2g x usb; echo second > word");
    await panel.reads("40% 4.0M 6.0M 10.0M", "2.0G", "", "second");
    expect(me.processes(/^stat /)).toHaveLength(1);
    expect(panel.stderr).toMatch(/^disk: ".*link\/folder" does not answer\n$/);
  },
);

test("a file system of an unknown type is asked by another process, with the same result", async () => {
  const { me, write } = machine();
  const left = [{ name: "disk", path: "/usr", format: "{total}" }];
  const [direct] = await runComponents(me, left).texts();
  write("proc/self/mounts", "server:/usr /usr nfs4 rw 0 0");
  me.script("stat", 'touch ~/asked; exec /usr/bin/stat "$@"');
  await runComponents(me, left).reads(direct);
  expect([direct, await Bun.file(`${me.home}/asked`).exists()]).toEqual([expect.stringMatching(/^[\d.]+[MGT]$/), true]);
});

test("a number that changes moves no neighbour, and turns orange at its warning level", async () => {
  const { me, memory } = machine();
  const places = new Set();
  for (const [available, warns] of [
    [16, false],
    [14.25, false],
    [1.75, false],
    [1.6, true],
    [0, true],
  ]) {
    memory(available);
    const left = [
      { name: "memory" },
      { name: "memory", format: "<b>{used}</b>", markup: true },
      { background: "#0000ff" },
    ];
    const picture = await drawn(me, { left });
    places.add(picture.bounds(BLUE).x);
    expect([available, picture.count(WARNING) > 0]).toEqual([available, warns]);
  }
  expect(places.size).toBe(1);
});

test("what is missing takes no room, and the doctor names it", async () => {
  const { me, chip } = machine();
  chip(0, "nvme", { Composite: 38850 });
  me.file("sys/class/net/eth7/operstate", "down\n");
  const missing = [
    { name: "cpu" },
    { name: "temperature" },
    { name: "disk", mount: "/mnt/none" },
    { name: "network", interface: "eth9" },
  ];
  const file = panelFile(me, { left: [...missing, { text: "end" }] }, ".config/osd/panel.yml");
  expect((await drawn(me, file)).differences(await drawn(me, { left: [{ text: "end" }] }))).toBe(0);
  const { stdout } = await me.run(["doctor"]);
  for (const finding of [
    /cpu: cannot read \S+\/stat/,
    /temperature: no sensor for the processor[^\n]*\n?[^\n]*nvme\/Composite/,
    /disk: nothing is mounted at "\/mnt\/none"/,
    /network: no interface "eth9"[^\n]*\n?[^\n]*eth7/,
  ])
    expect(stdout).toMatch(finding);
});

test("components that poll share one timer, and none is left once they are gone", async () => {
  const desktop = await bareDesktop();
  const { me, memory, chip } = machine(desktop.me);
  memory(8);
  chip(0, "coretemp", { Package: 50000 });
  const left = [quick("memory"), quick("temperature"), quick("cpu"), quick("disk", { interval: 200 })];
  const panel = startPanel(me, { left });
  await desktop.screen.shown();
  const timers = async () => (await me.shell(`ls -l /proc/${panel.pid}/fd | grep -c timerfd`)).stdout;
  const before = Number(await timers());
  panelFile(me, { left: [{ text: "still" }] });
  await desktop.shows({ left: [{ text: "still" }] });
  await asleep(panel.pid);
  expect(before - Number(await timers())).toBe(1);
});

test("in a 0.2 file, a new component's name may label a text or be a user's control", async () => {
  const { me, memory, write } = machine();
  memory(8);
  write("proc/stat", "cpu  1 0 0 9 0 0 0 0");
  me.file(
    ".config/osd/config.toml",
    '[[controls]]\nname = "Memory"\n[[controls.backends]]\nget = ["echo", "7"]\nset = ["true"]',
  );
  const named = ["cpu", "network", "layout", "power_profile"].map((name) => ({ name, text: name }));
  const picture = await drawn(me, { left: [...named, { name: "memory", text: "ignored" }] });
  const texts = [...named.map(({ name }) => name), "7%"].map((text) => ({ text }));
  expect(picture.differences(await drawn(me, { left: texts }))).toBe(0);
});
