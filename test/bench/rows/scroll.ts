// What a scrolling log costs the X server, and so every other program, with no compositor.
import { OSD } from "../../support/process.ts";
import { cpuTime, inTurn, launch, spinUntil } from "../measure.ts";
import { stage } from "../stage.ts";

const ROWS = 8;
const SAME_OPTIONS = ["-f", "10x20", "-O", "1"];
const LAST_ROW = { x: 0, y: 150, width: 400, height: 24 };
const WORDS = "kernel: usb 1-2: new device found, systemd[1]: Started Session of user sshd accepted key for port".split(
  " ",
);

/** 80 characters that differ from one line to the next, as a log's do. */
function logLine(number) {
  const words = Array.from(
    { length: 30 },
    (_, index) => WORDS[(((number + 3) * (index + 5) * 7919) % 101) % WORDS.length],
  );
  return `${`${String(100000 + ((number * 7907) % 900000))} ${words.join(" ")}`.slice(0, 80)}\n`;
}

/** A program on a server of its own, with all its rows filled. */
async function scrolling(...argv) {
  const { screen, me, frame } = await stage();
  const program = launch([...argv, "-l", String(ROWS), "-d", "600"], me.env);
  let number = 0;
  const write = () => program.write(logLine(number++));
  const spent = () => cpuTime(screen.server.pid);
  /** Until the server has had nothing to do for a while. */
  const settle = async () => {
    for (let last = -1; last !== spent() + cpuTime(program.pid); await Bun.sleep(20))
      last = spent() + cpuTime(program.pid);
  };
  for (let row = 0; row < ROWS; row++) write();
  spinUntil(() => frame.signature(LAST_ROW) !== 0);
  await settle();
  return {
    async serverTimeOfLine() {
      const [before, picture] = [spent(), frame.signature(LAST_ROW)];
      write();
      spinUntil(() => frame.signature(LAST_ROW) !== picture, 2);
      await settle();
      return spent() - before;
    },
    /** The mean of round trips that begin at random moments of one second, however long the one before takes. */
    async roundTrip() {
      const feeder = setInterval(write, 20);
      const trips = [];
      for (const end = performance.now() + 1000; performance.now() < end; await Bun.sleep(Math.random() * 10)) {
        const start = performance.now();
        trips.push(screen.ask("GetInputFocus").then(() => performance.now() - start));
      }
      clearInterval(feeder);
      const times = await Promise.all(trips);
      await settle();
      return times.reduce((sum, time) => sum + time) / times.length;
    },
  };
}

export async function scrollOnX11() {
  const contenders = [
    await scrolling("/usr/bin/osd_cat", ...SAME_OPTIONS),
    await scrolling(OSD, "cat", ...SAME_OPTIONS),
    await scrolling(OSD, "cat", "-f", "Monospace 14"),
  ];
  const [peerCpu, sameCpu, smoothCpu] = await inTurn(30, ...contenders.map((each) => each.serverTimeOfLine));
  const [peerTrip, ourTrip] = await inTurn(5, ...contenders.slice(0, 2).map((each) => each.roundTrip));
  const peer = "osd_cat";
  return [
    { work: "The X server's CPU for a scrolled line", ours: sameCpu, peer, theirs: peerCpu, goal: 1 },
    { work: "The same, in Monospace 14", ours: smoothCpu, peer, theirs: peerCpu, goal: 2 },
    { work: "Another client's round trip, at 50 lines a second", ours: ourTrip, peer, theirs: peerTrip, goal: 1 },
  ];
}
