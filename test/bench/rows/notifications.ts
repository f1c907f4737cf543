import { MAX_HISTORY } from "../../../lib/notify/history.ts";
import { method, notificationDesktop } from "../../support/notifications.ts";
import { BLUE } from "../../support/probe-style.ts";
import { asleep, OSD, residentKiB } from "../../support/process.ts";
import { xvfb } from "../../support/xvfb.ts";
import { FrameBuffer, inTurn, SETTLE_MS, spinUntil, wakeUpCounter } from "../measure.ts";
import { one } from "../stage.ts";

/** Down the top right corner, where both daemons stack what they show. */
const COLUMN = { x: 1240, y: 0, width: 1, height: 720 };
const BODY = "The kind of sentence that a mail or chat program sends, long enough to wrap.";

/** Each daemon, as it comes, on a screen and a bus of its own. */
async function daemons() {
  const all = [];
  for (const argv of [[OSD, "serve", "--dbus"], ["dunst"]]) {
    const desktop = await notificationDesktop(await xvfb());
    const { pid } = await desktop.serve(argv);
    all.push({ ...desktop, pid, frame: new FrameBuffer(desktop.screen) });
  }
  return all;
}

const batch = (count, from = 0) =>
  Array.from({ length: count }, (_, index) => ({ summary: `Message ${from + index}`, body: BODY }));

/** Each sends one notification, and gives a way to its id that does not hold up the clock. */
const byTool =
  (...words) =>
  ({ me }) => {
    const sender = Bun.spawn(["notify-send", "-p", ...words], { env: me.env });
    return async () => Number(await sender.stdout.text());
  };

function byCall({ notify }) {
  const id = notify({ summary: "New message", body: BODY });
  return () => id;
}

export async function notifySend() {
  const both = await daemons();
  // Our history is full. dunst keeps 20, and is too slow to be sent more at once.
  for (const [index, { notifyAll, tool }] of both.entries()) {
    notifyAll(batch(index === 0 ? 2 * MAX_HISTORY : 20));
    await tool("dunstctl", "close-all").done;
  }
  for (const { screen } of both) await screen.cleared();
  const toPixels = (send) => (daemon) => async () => {
    for (const { pid } of both) await asleep(pid);
    const start = performance.now();
    const id = send(daemon);
    const time = spinUntil(() => daemon.frame.signature(COLUMN) !== 0) - start;
    daemon.call(method("CloseNotification", "u", await id()));
    spinUntil(() => daemon.frame.signature(COLUMN) === 0);
    return time;
  };
  const rows = [];
  for (const [work, send] of [
    ["`notify-send` with a body, to pixels", byTool("New message", BODY)],
    ["`notify-send` with a value, to pixels", byTool("-h", "int:value:65", "Volume")],
    ["A running program's notification, to pixels", byCall],
  ]) {
    const [ours, theirs] = await inTurn(50, ...both.map(toPixels(send)));
    rows.push({ work: `${work}, with a full history`, ours, peer: "dunst", theirs, goal: 1 });
  }
  return rows;
}

export async function notificationFlood() {
  const [osd, dunst] = await daemons();
  const newest = { summary: "The newest", hints: { bgcolor: "#0000ff" } };
  const showsNewest = () => Array.from({ length: COLUMN.height }).some((_, y) => osd.frame.at(COLUMN.x, y) === BLUE);
  const flood = ({ notifyAll, call }, count, shown) => {
    const start = performance.now();
    notifyAll([...batch(count - 1), newest]);
    call(method("GetCapabilities"));
    return spinUntil(shown) - start;
  };
  const ourFlood = (count) => async () => {
    const time = flood(osd, count, showsNewest);
    await osd.me.run(["notices", "dismiss-all"]);
    await osd.screen.cleared();
    return time;
  };
  const [few, many] = await inTurn(5, ourFlood(200), ourFlood(2000));
  // dunst draws them all for each one that comes, and would need minutes for 2,000.
  const theirs = one(flood(dunst, 200, () => true));
  return [
    {
      work: "200 notifications at once, until all are answered and the newest shows",
      ours: few,
      peer: "dunst",
      theirs,
      goal: 1,
    },
    { work: "2,000 notifications at once", ours: many, peer: "200", theirs: few, goal: 10 },
  ];
}

export async function notifierAtRest() {
  const [{ me, pid, notifyAll, screen, bus }] = await daemons();
  /** In bursts with pauses between, so that many of them are drawn. */
  const residentAfter = async (from, to) => {
    for (let sent = from; sent < to; sent += 50) {
      notifyAll(batch(50, sent));
      while (bus.waitForSignal(() => true, 0));
      await Bun.sleep(50);
    }
    await asleep(pid);
    return one((residentKiB(pid) * 1024) / 1e6);
  };
  const [early, late] = [await residentAfter(0, 2000), await residentAfter(2000, 20_000)];
  await me.run(["notices", "dismiss-all"]);
  await screen.cleared();
  await Bun.sleep(SETTLE_MS);
  const wakeUps = wakeUpCounter(pid);
  await Bun.sleep(10_000);
  return [
    { work: "The notifier's memory after 20,000 notifications", unit: "MB", ours: late, goal: 50 },
    { work: "The same", unit: "MB", ours: late, peer: "after 2,000", theirs: early, goal: 1.1 },
    { work: "The idle notifier", unit: "wake-ups in 10 s", ours: one(wakeUps()), goal: 0 },
  ];
}
