// The history, and the commands that work the notifier: the keyboard, do not disturb and dunstctl.
import { expect, test } from "bun:test";
import { readdirSync, readFileSync, rmSync, statSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { MAX_FILE_BYTES } from "../../lib/notify/store.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { BLUE_CARD, method, NAME, notifierDesktop, numbered, PROMPT, STAYING } from "../support/notifications.ts";
import { BLUE } from "../support/probe-style.ts";
import { asleep, must, until } from "../support/process.ts";
import { xvfb } from "../support/xvfb.ts";

const CRITICAL = { urgency: ["y", 2] };
const fileOf = ({ env }) => {
  const folder = `${env.XDG_RUNTIME_DIR}/osd`;
  return `${folder}/${readdirSync(folder).find((name) => name.endsWith(".history"))}`;
};

test("the history lists, restores and forgets, and leaves out what it should", async () => {
  const rules = `rules = [{ keywords = "code", history = false }, { app = "spam", drop = true }]\n`;
  const { me, screen, notify, signals, notices, history, reaches, stacked } = await notifierDesktop(
    await xvfb(),
    rules,
  );
  const old = notify({
    app: "\x1b[2Jmail\x9b",
    summary: "Ada",
    body: "<b>Lunch</b>\nat one?",
    time: 1,
    hints: BLUE_CARD,
  });
  await until(() => signals().length);
  notify({ summary: "transient", hints: { transient: true } });
  notify({ summary: "level", hints: { synchronous: "volume", value: ["i", 40] } });
  notify({ summary: "Your code is 493021" });
  notify({ app: "spam", summary: "offer" });
  expectSuccess(await me.run(["send", "--id", "copy", "Copied"]));
  await notices("dismiss", "copy");
  await notices("dismiss-all");
  const [copied, mail, ...rest] = await history();
  expect([copied, mail, rest]).toMatchObject([
    { app: "osd send", summary: "Copied", reason: "dismissed" },
    { id: old, summary: "Ada", body: "Lunch\nat one?", reason: "expired" },
    [],
  ]);
  expect(Math.abs(Date.parse(mail.time) - Date.now())).toBeLessThan(120_000);
  const line = (await notices("history")).split("\n")[1];
  expect(line).toMatch(/^1 +\d\d:\d\d {2}\\u001b\[2Jmail\\u009b {2}expired +Ada: Lunch at one\?$/);
  expect([statSync(fileOf(me)).mode & 0o777, readFileSync(fileOf(me), "utf8").includes("493021")]).toEqual([
    0o600,
    false,
  ]);

  await screen.cleared();
  await notices("pause");
  await notices("restore", line);
  expect((await stacked(1)).count(BLUE)).toBeGreaterThan(0);
  await notices("restore");
  await reaches({ shown: 2, history: 0 });
  expectOneLine(await me.run(["notices", "restore", "77"]), /nothing in the history has the id "77"/);
  await notices("dismiss-all");
  expect(signals().filter(([id]) => id === old)).toEqual([[old, 1]]);
  await notices("clear");
  expect([await history(), readFileSync(fileOf(me), "utf8").includes("Lunch")]).toEqual([[], false]);
});

test("the history, the pause and what waits outlive kill -9, and a torn file loses only its last entry", async () => {
  const { me, screen, server, serve, notify, signals, notices, history, reaches } = await notifierDesktop(
    await xvfb(),
    STAYING,
  );
  notify({ summary: "gone" });
  await notices("dismiss");
  await notices("pause", "--for", "1h30m");
  await must(["convert", "-size", "200x200", "xc:blue", `${me.home}/a.png`]);
  const prompt = notify({ ...PROMPT, icon: `${me.home}/a.png` });
  rmSync(`${me.home}/a.png`);
  notify({ summary: "torn" });
  await server.stop();
  expect(await notices("status")).toBe("no notifier is running\n");
  expect(await history()).toMatchObject([{ summary: "gone" }]);
  truncateSync(fileOf(me), statSync(fileOf(me)).size - 9);
  const second = await serve();
  expect(await notices("status")).toMatch(/^paused, 0 shown, 1 waiting, until \d\d:\d\d\n$/);
  expect(notify({ summary: "later" })).toBeGreaterThan(prompt);
  await notices("resume");
  await screen.until((picture) => picture.count(BLUE) > 1500);
  await notices("action", "--id", `${prompt}`, "no");
  expect(signals()).toContainEqual([prompt, "no"]);

  await second.stop();
  writeFileSync(fileOf(me), '{"format":"osd-notices","version":2}\n');
  const third = await serve();
  await reaches({ shown: 0, history: 0 });
  expect(third.stderr).toMatch(/is from a newer osd/);
});

test("the file stays within its size, and a flood erases no other app's history", async () => {
  const { me, notify, notifyAll, notices, history } = await notifierDesktop(await xvfb());
  notify({ app: "mail", summary: "kept" });
  await notices("dismiss");
  await notices("pause");
  for (let batch = 0; batch < 4; batch++) {
    notifyAll(numbered(100, { body: `${batch}${"語".repeat(7000)}` }));
    expect(statSync(fileOf(me)).size).toBeLessThanOrEqual(MAX_FILE_BYTES);
  }
  const entries = await history();
  expect([entries.length, entries[0].reason, entries.at(-1).summary]).toEqual([200, "skipped", "kept"]);
});

test("a file that cannot be written costs a warning, and no notification", async () => {
  const { me, server, notify, notices, history, stacked } = await notifierDesktop(await xvfb(), STAYING);
  const file = fileOf(me);
  symlinkSync("/dev/full", `${file}.new`);
  await notices("clear");
  notify({ summary: "shown" });
  await stacked(1);
  await until(() => /^osd serve: the history is not being saved: .*\n$/.test(server.stderr));
  await notices("dismiss");
  expect(await history()).toMatchObject([{ summary: "shown" }]);
  await until(() => notify({ summary: "saved again" }) && statSync(file, { throwIfNoEntry: false }));
});

test("keys act on the newest that has actions, and say what is wrong", async () => {
  const { me, notify, signals, notices, reaches } = await notifierDesktop(await xvfb(), STAYING);
  const refused = async (words, cause) => expectOneLine(await me.run(["notices", ...words]), cause);
  await refused(["action"], /nothing on screen has an action/);
  const [first, second] = [notify(PROMPT), notify(PROMPT)];
  await refused(["action"], /no action "default"; choose from "yes", "no"/);
  const chat = notify({ summary: "Ada", actions: ["default", "Open"] });
  notify({ summary: "Volume" });
  expect(JSON.parse(await notices("actions", "--json"))).toEqual([{ id: chat, key: "default", label: "Open" }]);
  await notices("action");
  await notices("action", "yes");
  expect(signals()).toEqual([
    [chat, "default"],
    [chat, 2],
    [second, "yes"],
    [second, 2],
  ]);
  expect(await notices("actions", `${first}`)).toMatch(/^yes\t/);
  await refused(["dismiss", "99"], /nothing that shows or waits has the id "99"/);
  await refused(["dismiss", "1", "2"], /unexpected argument "2"/);
  await refused(["pause", "--for", "5"], /--for must be a time such as/);
  await reaches({ shown: 2, paused: false });
});

test("a pause lets through what an option, a setting or a rule allows, and ends by itself", async () => {
  const config = `rules = [{ app = "alarm", ignore_pause = true }]\n${STAYING}`;
  const { me, notify, notices, reaches, stacked } = await notifierDesktop(await xvfb(), config);
  await notices("pause");
  notify({ summary: "normal" });
  notify({ summary: "critical", hints: CRITICAL });
  expectSuccess(await me.run(["send", "--urgency", "critical", "message"]));
  await reaches({ shown: 0, waiting: 3 });
  notify({ app: "alarm", summary: "ring" });
  await stacked(1);
  await notices("pause", "--allow", "critical");
  await stacked(3);
  expect(await notices("status")).toBe("paused, 3 shown, 1 waiting, allowing critical\n");
  await notices("pause");
  await stacked(1);
  me.file(".config/osd/config.toml", `pause_allow = "critical"\n${config}`);
  await stacked(3);
  await notices("pause", "--allow", "none", "--for", "0.5s");
  await reaches({ paused: false, shown: 4 });
});

test("status --follow outlasts the notifier, sleeps meanwhile, and ends with its reader", async () => {
  const { me, server, serve, notify, notices } = await notifierDesktop(await xvfb(), STAYING);
  const follower = me.start(["notices", "status", "--follow", "--json"]);
  const reports = (fields) =>
    until(
      () => Bun.deepMatch(fields, JSON.parse(follower.stdout.trim().split("\n").at(-1) || "{}")),
      () => `${JSON.stringify(fields)} in ${follower.stdout}${follower.stderr}`,
    );
  await reports({ running: true, paused: false, dbus: true });
  await notices("pause");
  notify({ summary: "x" });
  await reports({ paused: true, waiting: 1 });
  await server.stop();
  await reports({ running: false });
  await asleep(follower.pid);
  await serve();
  await reports({ running: true, paused: true, waiting: 1 });
  follower.child.stdout.destroy();
  await until(() => me.processes(/--follow/).length === 0);
});

test("dunstctl works", async () => {
  const { me, bus, tool, call, notify, signals, reaches } = await notifierDesktop(await xvfb(), STAYING);
  const dunstctl = async (...words) => {
    const result = await tool("dunstctl", ...words).done;
    expectSuccess(result);
    return result.stdout.trim();
  };
  const own = (name, ...rest) => ({ ...method(...rest), interface: name });
  const [chat, second, third] = [{ actions: ["open", "Open"] }, {}, {}].map((more, n) =>
    notify({ summary: `n ${n}`, ...more }),
  );
  await dunstctl("close");
  await dunstctl("action", "0");
  expect(signals()).toEqual([
    [third, 2],
    [chat, "open"],
    [chat, 2],
  ]);
  expect(await dunstctl("count")).toMatch(/Waiting: 0\n.*displayed: 1\n.*History: 2$/);
  await dunstctl("close-all");
  const [entries] = JSON.parse(await dunstctl("history")).data;
  expect(entries.map(({ id, summary, appname }) => [id.data, summary.data, appname.data])).toEqual([
    [second, "n 1", "test"],
    [chat, "n 0", "test"],
    [third, "n 2", "test"],
  ]);
  const uptime = Number.parseFloat(readFileSync("/proc/uptime", "utf8"));
  expect(Math.abs(entries[0].timestamp.data / 1e6 - uptime)).toBeLessThan(120);
  await dunstctl("history-pop", `${third}`);
  await dunstctl("history-pop");
  expect([await dunstctl("count", "displayed"), await dunstctl("count", "history")]).toEqual(["2", "1"]);

  call({
    ...own("org.freedesktop.DBus", "AddMatch", "s", `sender='${NAME}',member='PropertiesChanged'`),
    destination: "org.freedesktop.DBus",
  });
  expect(await dunstctl("is-paused")).toBe("false");
  await dunstctl("set-paused", "toggle");
  expect(await dunstctl("is-paused")).toBe("true");
  expect(bus.waitForSignal(({ body }) => body[1]?.paused === true, 60_000).body[0]).toBe("org.dunstproject.cmd0");
  await dunstctl("set-paused", "false");
  // Debian 12's dunstctl is older than this command, so its call is made directly there.
  if ((await dunstctl("help")).includes("history-clear")) await dunstctl("history-clear");
  else call(own("org.dunstproject.cmd0", "NotificationClearHistory"));
  await reaches({ paused: false, history: 0 });
  const set = (name, value) =>
    own("org.freedesktop.DBus.Properties", "Set", "ssv", "org.dunstproject.cmd0", name, value);
  for (const bad of [set("paused", ["s", "yes"]), set("waitingLength", ["u", 1]), set("toString", ["u", 1])])
    expect(() => call(bad)).toThrow(/InvalidArgs/);
  expect(me.processes(/^dunst/)).toEqual([]);
});
