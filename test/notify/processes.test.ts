// One notifier for a desktop: frozen ones, older ones, several displays, and sockets that go away.
import { expect, test } from "bun:test";
import { copyFileSync, existsSync, readdirSync, readFileSync, readlinkSync, renameSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { noticesOf, notificationDesktop, notifierDesktop, STAYING } from "../support/notifications.ts";
import { defer, OSD, procFile, signal, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";
import { HAS_HISTORY, released } from "../upgrade/released.ts";

const PROMPT = { summary: "Pair?", actions: ["yes", "Pair"], time: 0 };
const notifiers = (me) => me.processes(/osd\S* (serve|daemon)/);
const socketOf = ({ env }) => {
  const folder = `${env.XDG_RUNTIME_DIR}/osd`;
  return `${folder}/${readdirSync(folder).find((name) => name.endsWith(".socket"))}`;
};
const exchange = (path, text) =>
  new Promise((resolve) => {
    let reply = "";
    const socket = connect(path).on("error", () => undefined);
    socket.on("data", (data) => {
      reply += data;
    });
    socket.on("close", () => resolve(reply)).end(text);
  });

async function freeze(pid) {
  signal(pid, "SIGSTOP");
  await until(() => /^State:\s+T/m.test(procFile(pid, "status")));
}

test.each([
  ["serve", "--dbus"],
  ["daemon", "--notifications"],
])("a frozen osd %s is replaced by its like, and nothing is lost or shown twice", async (...words) => {
  const { me, serve, notify, signals, stacked } = await notificationDesktop(await xvfb(), STAYING);
  const { notices, reaches } = noticesOf(me);
  const server = await serve([OSD, ...words]);
  const id = notify(PROMPT);
  await stacked(1);
  await freeze(server.pid);
  expect((await me.run(["doctor"])).stdout).toMatch(/^problem +notifier .*is frozen/m);
  for (const sent of await Promise.all(["one", "two"].map((text) => me.run(["send", text])))) expectSuccess(sent);
  await reaches({ shown: 3, dbus: true });
  await stacked(3);
  expect(notifiers(me).map(({ pid }) => pid === server.pid)).toEqual([false]);
  await notices("action", "yes");
  expect(signals()[0]).toEqual([id, "yes"]);
});

test("in one sway, commands that know only XWayland's DISPLAY reach the one notifier", async () => {
  const screen = await sway({ xwayland: true });
  const runtime = screen.toolEnv.XDG_RUNTIME_DIR;
  await screen.command(`exec echo $DISPLAY > ${runtime}/display`);
  const display = await until(
    () => existsSync(`${runtime}/display`) && readFileSync(`${runtime}/display`, "utf8").trim(),
  );
  const me = user({ ...screen.env, XDG_RUNTIME_DIR: runtime });
  me.file(".config/osd/config.toml", STAYING);
  const env = { DISPLAY: display, WAYLAND_DISPLAY: undefined };
  expectSuccess(await me.run(["send", "one"]));
  expectSuccess(await me.run(["send", "two"], { env }));
  await exchange(`${runtime}/osd/x11-${display.slice(1)}.socket`, "a script's line\n");
  await screen.until((picture) => picture.bands().length === 3);
  await noticesOf(me, env).notices("pause");
  await screen.cleared();
  expect(notifiers(me)).toHaveLength(1);
});

test.each([
  ["serve", "--dbus"],
  ["daemon", "--notifications"],
])("osd %s keeps its sockets and its history when the runtime folder is removed", async (...words) => {
  const { me, serve, notify, stacked } = await notificationDesktop(await xvfb(), STAYING);
  const { notices, history, reaches } = noticesOf(me);
  const server = await serve([OSD, ...words]);
  notify({ summary: "gone" });
  await notices("dismiss");
  notify({ summary: "shown" });
  rmSync(`${me.env.XDG_RUNTIME_DIR}/osd`, { recursive: true });
  expectSuccess(await me.run(["send", "at once"]));
  await reaches({ shown: 2, dbus: true });
  await stacked(2);
  await server.stop();
  expect(await history()).toMatchObject([{ summary: "gone" }]);
});

test("with two displays on one bus, the keys of the second reach the notifier that has the name", async () => {
  const { me, screen, notify, stacked } = await notifierDesktop(await xvfb(), STAYING);
  const second = await xvfb();
  const { notices, reaches } = noticesOf(me, second.env);
  notify({ summary: "on the first" });
  await stacked(1);
  await notices("pause");
  await screen.cleared();
  expect(notifiers(me)).toHaveLength(1);
  await notices("resume");
  expectSuccess(await me.run(["send", "on the second"], { env: second.env }));
  await Promise.all([screen.shown(), second.shown()]);
  await notices("toggle");
  await Promise.all([screen.cleared(), second.cleared()]);
  await reaches({ paused: true, waiting: 1, dbus: true });
});

test("a socket that is forwarded gives no history and runs no action, but keeps its older commands", async () => {
  const { me, notify, signals, notices, reaches } = await notifierDesktop(await xvfb(), STAYING);
  notify({ summary: "private words" });
  await notices("dismiss");
  notify(PROMPT);
  const records = ["history", "action", "restore", "clear"].map(
    (name) => `\x1econtrol ${name}\n\x1e{"action":"${name}","key":"yes"}\n`,
  );
  expect(await exchange(socketOf(me), records.join(""))).toBe("");
  await reaches({ shown: 1, history: 1 });
  expect(signals()).toHaveLength(1);

  const far = user();
  const relay = createServer({ allowHalfOpen: true }, (client) => client.pipe(connect(socketOf(me))).pipe(client));
  await new Promise((resolve) => relay.listen(`${far.home}/socket`, resolve));
  defer(() => relay.close());
  const fromAfar = (...words) => far.run(["notices", ...words, "--socket", "socket"]);
  expectSuccess(await fromAfar("pause"));
  expect((await fromAfar("status")).stdout).toBe("paused, 0 shown, 1 waiting\n");
  expectOneLine(await fromAfar("history"), /only on the notifier's own machine/);
});

test("the daemon takes the bus when asked, goes on without it, and leaves nothing when it stops", async () => {
  const { me, screen, tool, notify, busServer, stacked } = await notificationDesktop(await xvfb(), STAYING);
  const { reaches } = noticesOf(me);
  const log = me.start(["send"]);
  log.write("before\n");
  await stacked(1);
  me.start(["daemon", "--notifications"]);
  await reaches({ dbus: true });
  notify({ summary: "notification" });
  await stacked(2);
  await until(() => notifiers(me).length === 1);
  const socket = socketOf(me);
  expectSuccess(await me.run(["daemon", "--stop"]));
  await screen.cleared();
  expect([existsSync(socket), (await tool("notify-send", "nobody").done).status]).toEqual([false, 1]);

  log.write("after\n");
  await stacked(3);
  me.start(["daemon", "--notifications"]);
  await reaches({ dbus: true });
  await busServer.stop();
  await reaches({ dbus: false });
  log.write("with no bus\n");
  await stacked(4);
  expect((await me.run(["doctor"])).stdout.replace(/\s+/g, " ")).toMatch(
    /only messages from osd send: lost the connection to the session bus/,
  );
});

test("the daemon takes the place of a bare osd serve --dbus, with all that it holds", async () => {
  const { me, server, notify, signals, notices, reaches } = await notifierDesktop(await xvfb(), STAYING);
  const id = notify(PROMPT);
  expectOneLine(await me.run(["serve", "--dbus"]), /osd already takes the notifications/);
  const daemon = me.start(["daemon", "--notifications"]);
  await server.done;
  await reaches({ dbus: true, shown: 1 });
  await notices("action", "yes");
  expect([signals()[0], daemon.stderr]).toEqual([[id, "yes"], ""]);
});

test("the history, the pause and what waits outlive an upgrade of the daemon", async () => {
  const { me, serve, notify, signals, stacked } = await notificationDesktop(await xvfb(), STAYING);
  const { notices, reaches } = noticesOf(me);
  const installed = `${me.home}/bin/osd`;
  copyFileSync(OSD, installed);
  const { pid } = await serve([installed, "daemon", "--notifications"]);
  notify({ summary: "gone" });
  await notices("dismiss");
  await notices("pause");
  const id = notify(PROMPT);
  copyFileSync(OSD, `${installed}.new`);
  renameSync(`${installed}.new`, installed);
  await until(() => readlinkSync(`/proc/${pid}/exe`) === installed);
  await reaches({ dbus: true, paused: true, waiting: 1, history: 1 });
  await notices("resume");
  await stacked(1);
  await notices("action", "yes");
  expect(signals().slice(1)).toEqual([
    [id, "yes"],
    [id, 2],
  ]);
});

test("osd send works in a daemon that could not get the name", async () => {
  const { me, serve, stacked } = await notificationDesktop(await xvfb(), STAYING);
  await serve(["dunst"]);
  const daemon = me.start(["daemon", "--notifications", "--watch"]);
  await until(() => daemon.stderr.includes("dunst already takes the notifications"));
  expectSuccess(await me.run(["send", "message"]));
  await stacked(1);
  expectOneLine(await me.run(["daemon", "--notifications"]), /dunst already/);
});

test.skipIf(!HAS_HISTORY)("a notifier of 0.2 hands over its messages and its pause, and then its name", async () => {
  const { me, serve, notify, signals, stacked } = await notificationDesktop(await xvfb(), STAYING);
  const { notices, reaches } = noticesOf(me);
  const { osd: old } = await released("0.2");
  expectSuccess(await me.shell(`${old} send one && ${old} notices pause && ${OSD} send two`));
  expect(await notices("status")).toBe("paused, 0 shown, 2 waiting\n");
  await notices("pause", "--allow", "critical");
  await reaches({ allow: "critical", waiting: 2 });
  await until(() => me.processes(/ serve/).length === 0, "the older one's end");
  expect((await me.shell(`${old} send three && ${old} notices resume && ${old} notices status`)).stdout).toMatch(
    /^active, 3 /,
  );
  await notices("dismiss-all");

  const onBus = await serve([old, "serve", "--dbus"]);
  const id = notify(PROMPT);
  await notices("pause");
  const current = me.start(["serve", "--dbus"]);
  await onBus.done;
  await reaches({ dbus: true, paused: true });
  expect([signals(), current.stderr]).toEqual([[[id, 2]], expect.stringContaining("1 were dismissed")]);
  notify({ summary: "to the new one" });
  await notices("resume");
  await stacked(1);
});

test("a bus that was autolaunched is found", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  Object.assign(me.env, { XDG_RUNTIME_DIR: undefined, TMPDIR: me.home });
  const launched = await me.shell("dbus-launch --autolaunch=$(dbus-uuidgen --get) --close-stderr >/dev/null");
  expectSuccess(launched);
  me.start(["serve", "--dbus"]);
  await noticesOf(me).reaches({ dbus: true });
  expectSuccess(await me.shell("notify-send found"));
  await screen.shown();
});
