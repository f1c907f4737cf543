// `osd panel` beside polybar, each with workspaces and a clock in the same font, under i3.
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { encodeRequest, REQUEST } from "../../../lib/desktop/i3/messages.ts";
import { asleep, BUN, defer, must, OSD, ROOT, residentKiB, scratch, until } from "../../support/process.ts";
import { user } from "../../support/user.ts";
import { i3 } from "../../support/x11-desktop.ts";
import { xvfb } from "../../support/xvfb.ts";
import { cpuTime, FrameBuffer, inTurn, launch, SETTLE_MS, spinUntil, wakeUpCounter } from "../measure.ts";
import { one, WHITE } from "../stage.ts";

const OURS = `height: 32
position: top
left: [{ name: workspaces, padding: 0 }]
center: [{ name: clock }]`;

const POLYBAR = `[bar/main]
height = 32
background = #1c1c20
foreground = #ffffff
font-0 = Sans:size=10
modules-left = i3
modules-center = date
[module/i3]
type = internal/i3
label-focused = %name%
label-focused-background = #ffffff
label-focused-foreground = #1c1c20
label-focused-padding = 3
label-unfocused = %name%
label-unfocused-padding = 3
[module/date]
type = internal/date
date = %H:%M`;

const BARS = {
  osd: (me) => [OSD, "panel", "-c", me.file("panel.yml", OURS)],
  polybar: (me) => ["polybar", "-q", "-c", me.file("polybar.ini", POLYBAR)],
};
const megabytes = (pid) => (residentKiB(pid) * 1024) / 1e6;

async function desktop() {
  const screen = await xvfb({ size: "1920x1080" });
  const frame = new FrameBuffer(screen);
  const clockShows = () => {
    for (let x = 940; x < 980; x++) if (frame.at(x, 15) >> 16 > 0x80) return true;
    return false;
  };
  /** Whether the first workspace has the focused one's white behind it. */
  const onFirst = () => frame.at(5, 16) === WHITE;
  return { screen, frame, me: user(screen.env), onFirst, whole: () => onFirst() && clockShows() };
}

/** With a window on each of two workspaces, and the first one focused. */
async function i3Desktop() {
  const stage = await desktop();
  const { screen } = stage;
  await i3(screen);
  for (const name of ["2", "1"]) {
    await screen.tool("i3-msg", `workspace ${name}`);
    await screen.window({ x: 0, y: 0, width: 50, height: 50 }, Number(name));
    await screen.until((picture) => picture.at(900, 500) === Number(name));
  }
  const unix = (await screen.property(screen.root, "I3_SOCKET_PATH")).toString();
  const socket = await Bun.connect({ unix, socket: { data: () => undefined } });
  defer(() => socket.end());
  return { ...stage, command: (text) => socket.write(encodeRequest(REQUEST.command, text)) };
}

/** Times a bar from its start until `isDrawn`, then waits for it to leave the screen. */
function startTimer({ me, frame }, isDrawn) {
  return (argv) => async () => {
    const start = performance.now();
    const bar = launch(argv, me.env);
    const time = spinUntil(isDrawn) - start;
    await bar.stop();
    spinUntil(() => frame.at(900, 28) === 1);
    return time;
  };
}

export async function panelStart() {
  const stage = await i3Desktop();
  const { me, whole } = stage;
  const timer = startTimer(stage, whole);
  const [ours, theirs] = await inTurn(40, timer(BARS.osd(me)), timer(BARS.polybar(me)));
  return [{ work: "Panel: start to workspaces and clock on screen", ours, peer: "polybar", theirs, goal: 1 }];
}

const MEASURED_EVERY = 2;
const label = (name, text, more) =>
  `[module/${name}]\ntype = internal/${name}\ninterval = ${MEASURED_EVERY}\n${text}\n${more ?? ""}\n`;

/** The same five modules for both. The last one has a green background, which shows that it has its figure. */
const FULL_BARS = {
  osd(me, sensor) {
    const right = [
      ...[{ name: "cpu" }, { name: "memory" }, { name: "temperature", sensor }, { name: "disk" }],
      { name: "network", interface: "cable", format: "{address}", background: "#00ff00" },
    ].map((component) => ({ ...component, interval: MEASURED_EVERY * 1000 }));
    return [OSD, "panel", "-c", me.file("full.yml", `${OURS}\nright: ${JSON.stringify(right)}`)];
  },
  polybar(me, sensor) {
    const modules = [
      label("cpu", "label = %percentage%%"),
      label("memory", "label = %percentage_used%%"),
      label("temperature", "label = %temperature-c%", `hwmon-path = ${sensor}`),
      label("fs", "label-mounted = %percentage_used%%", "mount-0 = /"),
      label("network", "label-connected = %local_ip%", "interface = cable\nformat-connected-background = #00ff00"),
    ];
    const bar = POLYBAR.replace("[module/", "modules-right = cpu memory temperature fs network\n$&");
    return ["polybar", "-q", "-c", me.file("full.ini", `${bar}\ninterval = ${MEASURED_EVERY}\n${modules.join("")}`)];
  },
};

/** Each bar's command runs in a network namespace with one virtual cable, which leads nowhere. */
async function fullBars() {
  const stage = await i3Desktop();
  const { me, frame, whole } = stage;
  const setUp = `mkdir sys; mount -t sysfs x /sys; mount --bind /sys sys; ip link add cable type veth peer name far
    ip link set far up; ip link set cable up; ip address add 192.0.2.7/24 dev cable; echo ready; exec sleep 3600`;
  const holder = me.launch(["unshare", "-rnm", "sh", "-ec", setUp], { env: { PATH: `${me.env.PATH}:/usr/sbin` } });
  await until(
    () => holder.stdout,
    () => holder.stderr,
  );
  const enter = ["nsenter", "-t", String(holder.pid), "-U", "-n", "-m", "--preserve-credentials"];
  const sensor = me.file("temp1_input", "54000\n");
  const commands = Object.values(FULL_BARS).map((bar) => [...enter, ...bar(me, sensor)]);
  return { ...stage, commands, complete: () => whole() && frame.at(1900, 2) === 0x00ff00 };
}

export async function panelFullStart() {
  const stage = await fullBars();
  const { commands, complete } = stage;
  const timer = startTimer(stage, complete);
  const [ours, theirs] = await inTurn(30, ...commands.map(timer));
  const work = "Panel: start, also with CPU, memory, temperature, disk and network";
  return [{ work, ours, peer: "polybar", theirs, goal: 1 }];
}

export async function panelFullCpu() {
  const pids = [];
  for (const index of [0, 1]) {
    const { me, commands, complete } = await fullBars();
    pids.push(launch(commands[index], me.env).pid);
    spinUntil(complete);
  }
  await Bun.sleep(SETTLE_MS);
  const before = pids.map(cpuTime);
  await Bun.sleep(60_000);
  const [ours, theirs] = pids.map((pid, index) => one(cpuTime(pid) - before[index]));
  const work = `Panel: a minute with those five, read every ${MEASURED_EVERY} s`;
  return [{ work, unit: "ms of CPU", ours, peer: "polybar", theirs, goal: 1 }];
}

export async function panelSwitch() {
  const timer = async (bar) => {
    const { me, whole, onFirst, command } = await i3Desktop();
    launch(bar(me), me.env);
    spinUntil(whole);
    return async () => {
      await Bun.sleep(40);
      const before = onFirst();
      const start = performance.now();
      command(`workspace ${before ? 2 : 1}`);
      return spinUntil(() => onFirst() !== before, 0.05) - start;
    };
  };
  const [ours, theirs] = await inTurn(150, await timer(BARS.osd), await timer(BARS.polybar));
  return [{ work: "Panel: a workspace switch to its pixels", ours, peer: "polybar", theirs, goal: 1 }];
}

/** The benchmark is the window manager here, since i3 would take minutes. Each switch is seen on screen before the next. */
export async function panelMemory() {
  const { screen, me, whole, onFirst } = await desktop();
  const { client, root } = screen;
  const [count, current, names, utf8] = await Promise.all(
    ["_NET_NUMBER_OF_DESKTOPS", "_NET_CURRENT_DESKTOP", "_NET_DESKTOP_NAMES", "UTF8_STRING"].map((name) =>
      screen.atom(name),
    ),
  );
  const setNumber = (atom, value) => client.ChangeProperty(0, root, atom, 6, 32, [value]);
  setNumber(count, 2);
  setNumber(current, 0);
  const { pid } = launch(BARS.osd(me), me.env);
  await screen.ask("GetInputFocus");
  spinUntil(whole);
  const samples = [];
  for (let update = 1; update <= 100_000; update++) {
    // Text that was never seen before, so that no cache hides a leak.
    client.ChangeProperty(0, root, names, utf8, 8, `1\0${update}\0`);
    setNumber(current, update % 2);
    await screen.ask("GetInputFocus");
    spinUntil(() => onFirst() === (update % 2 === 0), 0.02);
    if (update % 500 === 0) samples.push(megabytes(pid));
  }
  const [early, late] = [samples.slice(20, 60), samples.slice(-40)].map((part) => Math.max(...part));
  return [
    { work: "Panel: most memory over 100,000 updates", unit: "MB", ours: one(Math.max(...samples)), goal: 50 },
    {
      work: "Panel: memory in the last 20,000 of them",
      unit: "MB",
      ours: one(late),
      peer: "updates 10,000 to 30,000",
      theirs: one(early),
      goal: 1.05,
    },
  ];
}

export async function panelIdle() {
  const pids = [];
  for (const bar of [BARS.osd, BARS.polybar]) {
    const { me, whole } = await i3Desktop();
    pids.push(launch(bar(me), me.env).pid);
    spinUntil(whole);
  }
  await asleep(pids[0]);
  // The clock must not turn meanwhile.
  const SPAN = 15_000;
  const toMinute = 60_000 - (Date.now() % 60_000);
  await Bun.sleep(SETTLE_MS + (toMinute < SETTLE_MS + SPAN + 500 ? toMinute : 0));
  const counters = pids.map(wakeUpCounter);
  await Bun.sleep(SPAN);
  const [ours, theirs] = counters.map((wakeUps) => one(wakeUps()));
  const [size, theirSize] = pids.map((pid) => one(megabytes(pid)));
  return [
    { work: "Panel: idle for 15 s between two minutes", unit: "wake-ups", ours, peer: "polybar", theirs, goal: 0 },
    { work: "Panel: resident memory at rest", unit: "MB", ours: size, peer: "polybar", theirs: theirSize },
  ];
}

function cpuTimeOf(argv, env) {
  const { exitCode, stderr, resourceUsage } = Bun.spawnSync(argv, { env });
  if (exitCode !== 0) throw new Error(`${argv.join(" ")}: ${stderr}`);
  return Number(resourceUsage.cpuTime.total) / 1000;
}

/** Beside the same source, built without the imports that load the panel. */
export async function panelCostToOthers() {
  const copy = scratch();
  for (const name of ["cmd", "lib", "presets", "build.ts", "package.json", "tsconfig.json"])
    cpSync(`${ROOT}/${name}`, `${copy}/${name}`, { recursive: true });
  symlinkSync(`${ROOT}/node_modules`, `${copy}/node_modules`);
  for (const file of new Bun.Glob("{cmd,lib}/**/*.ts").scanSync({ cwd: copy, absolute: true })) {
    const source = readFileSync(file, "utf8");
    writeFileSync(
      file,
      source.replace(/import\(("[^"]*\/panel\/[^"]*")\)/g, "Promise.resolve({} as typeof import($1))"),
    );
  }
  await must([BUN, "build.ts"], { cwd: copy });
  const me = user();
  const rows = [];
  for (const words of [
    ["brt", "--names"],
    ["config", "get", me.file("a.toml", "step = 5"), "step"],
  ]) {
    const timers = [OSD, `${copy}/dist/osd`].map((osd) => () => cpuTimeOf([osd, ...words], me.env));
    const [ours, theirs] = await inTurn(300, ...timers);
    const work = `Panel: what it adds to \`osd ${words.slice(0, 2).join(" ")}\``;
    rows.push({ work, unit: "ms of CPU", ours, peer: "a build without it", theirs, goal: 1.03 });
  }
  return rows;
}
