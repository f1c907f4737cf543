// What the daemon costs with every feature on, and how long anything can hold up its loop.
import { readdirSync } from "node:fs";
import { connect } from "node:net";
import { sessionBus } from "../../support/bus.ts";
import { asleep, cleanUp, must, OSD, procFile, residentKiB, signal, until } from "../../support/process.ts";
import { SERVERS } from "../../support/sound.ts";
import { i3 } from "../../support/x11-desktop.ts";
import { launch, SETTLE_MS, wakeUpCounter } from "../measure.ts";
import { one, stage } from "../stage.ts";

const megabytes = (kibibytes) => one((kibibytes * 1024) / 1e6);
const proportionalKiB = (pid) => Number(/^Pss:\s+(\d+)/m.exec(procFile(pid, "smaps_rollup"))[1]);

/** It has shown a card with words and a notification, so its fonts are loaded. */
async function fullDesktop(server) {
  const { screen, me } = await stage();
  await i3(screen);
  await sessionBus(me);
  const sound = await server(me);
  const { pid } = launch([OSD, "daemon", "--all"], me.env);
  await asleep(pid);
  for (const argv of [
    [OSD, "brt", "volume_up"],
    [OSD, "brt", "output_next"],
    ["notify-send", "-t", "500", "Build passed", "All 200 tests"],
  ])
    await must(argv, { env: me.env });
  await asleep(pid);
  return { me, pid, sound };
}

export async function daemonAtRest() {
  const { pid } = await fullDesktop(SERVERS[1][1]);
  await Bun.sleep(SETTLE_MS);
  // The panel's clock changes at each full minute.
  await until(() => new Date().getSeconds() > 25 && new Date().getSeconds() < 45, "the middle of a minute", 70_000);
  const wakeUps = wakeUpCounter(pid);
  await Bun.sleep(10_000);
  return [
    { work: "`osd daemon --all`, idle", unit: "wake-ups in 10 s", ours: one(wakeUps()), goal: 0 },
    { work: "`osd daemon --all`, resident", unit: "MB", ours: megabytes(residentKiB(pid)), goal: 55 },
    { work: "`osd daemon --all`, PSS", unit: "MB", ours: megabytes(proportionalKiB(pid)) },
  ];
}

/** Asks for the status over and over while `work` runs. No turn of the loop is longer than the slowest answer. */
async function slowestAnswer(me, work) {
  const folder = `${me.env.XDG_RUNTIME_DIR}/osd`;
  const path = `${folder}/${readdirSync(folder).find((name) => name.endsWith(".daemon"))}`;
  let [slowest, working] = [0, true];
  const done = work().finally(() => {
    working = false;
  });
  while (working) {
    const start = performance.now();
    const socket = connect(path);
    socket.write('{"kind":"status","version":"0","self":[]}\n');
    await new Promise((resolve, reject) => socket.once("data", resolve).once("error", reject));
    slowest = Math.max(slowest, performance.now() - start);
    socket.destroy();
    await Bun.sleep(2);
  }
  await done;
  return one(slowest);
}

const SILENT_PLAYER = `import dbus, time
bus = dbus.SessionBus()
bus.request_name("org.mpris.MediaPlayer2.silent")
print("ready", flush=True)
time.sleep(600)`;
const NOISE = '<feTurbulence baseFrequency="0.1" numOctaves="9"/>'.repeat(9000);
const SLOW_SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><filter id="f">${NOISE}</filter>
  <rect width="9" height="9" filter="url(#f)"/></svg>`;

const FAULTS = {
  async "a slow SVG"({ me }) {
    await must(["notify-send", "-i", me.file("slow.svg", SLOW_SVG), "Slow"], { env: me.env });
    await Bun.sleep(3000);
  },
  async "a silent player"({ me }) {
    const player = me.launch(["/usr/bin/python3", "-c", SILENT_PLAYER]);
    await until(() => player.stdout);
    await me.run(["brt", "media_play_pause"]);
  },
  async "a frozen sound server"({ me, sound }) {
    signal(sound.pid, "SIGSTOP");
    await me.run(["brt", "volume_up"]);
    signal(sound.pid, "SIGCONT");
  },
  async "hanging mixers"({ me, sound }) {
    for (const mixer of ["wpctl", "pactl", "pamixer", "amixer"]) me.script(mixer, "exec sleep 1000");
    await sound.stop("SIGTERM");
    await me.run(["brt", "volume_up"]);
  },
};

export async function longestTurn() {
  const rows = [];
  for (const [name, server] of SERVERS) {
    const desktop = await fullDesktop(server);
    for (const [fault, work] of Object.entries(FAULTS)) {
      const ours = await slowestAnswer(desktop.me, () => work(desktop));
      rows.push({ work: `The longest turn of the loop with ${fault}, ${name}`, ours, goal: 50 });
    }
    await cleanUp();
  }
  return rows;
}
