// `osd serve --dbus`: the protocol, the look, rules, and senders that mean no good.
import { expect, test } from "bun:test";
import { readdirSync, rmSync } from "node:fs";
import { connect } from "node:net";
import { MAX_MESSAGE_BYTES } from "../../lib/desktop/dbus/wire.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { method, NAME, notificationDesktop, notifyCall, STAYING } from "../support/notifications.ts";
import { BLUE, GREEN } from "../support/probe-style.ts";
import { asleep, DENO, must, ROOT, until } from "../support/process.ts";
import { xvfb } from "../support/xvfb.ts";

const RED = 0xff0000;
const CRITICAL_BORDER = 0xe5534b;
const CRITICAL = { urgency: ["y", 2] };
const raw = (width, height, stride, channels, bytes) => [
  "(iiibiiay)",
  [width, height, stride, channels === 4, 8, channels, Buffer.from(bytes)],
];

const drawing = (shapes) => `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${shapes}</svg>`;

async function daemon(config = "", options = {}) {
  const desktop = await notificationDesktop(await xvfb(options), STAYING + config);
  const server = await desktop.serve();
  const { screen, notify, call } = desktop;
  /** What one notification looks like alone. */
  const pictureOf = async (fields, isComplete) => {
    const id = notify(fields);
    const picture = await (isComplete ? screen.until(isComplete) : screen.shown());
    call(method("CloseNotification", "u", id));
    await screen.cleared();
    return picture;
  };
  return { ...desktop, server, pictureOf };
}

test.each([
  ["osd", undefined, 4],
  ["osd on Deno", [DENO, "run", "-A", `${ROOT}/cmd/main.ts`, "serve", "--dbus"], 4],
  ["dunst", ["dunst"], 1],
])("%s: ids, tags, signals and errors", async (_, argv, replacedReason) => {
  const { serve, bus, tool, notify, signals } = await notificationDesktop(await xvfb());
  await serve(argv);
  const idFrom = async (...words) => Number((await tool(...words, "-p", "-t", "0").done).stdout);
  const tag = "x-dunst-stack-tag";
  // dunst tells only the sender how a notification ended.
  const first = notify({ app: "notify-send", summary: "one", time: 0, hints: { [tag]: "volume" } });
  const second = await idFrom("notify-send", "-h", `string:${tag}:volume`, "two");
  const other = await idFrom("dunstify", "-h", `string:${tag}:volume`, "another app's");
  expect(new Set([0, first, second, other]).size).toBe(4);
  expect(await idFrom("dunstify", "-r", "9991", "made")).toBe(9991);
  expect(notify({ id: 9991, summary: "up", time: 0 })).toBe(9991);
  expectSuccess(await tool("dunstify", "-C", "9991").done);
  const brief = notify({ summary: "brief", time: 1, hints: CRITICAL });
  await until(() => signals().at(-1)?.[0] === brief);
  expect(signals()).toEqual([
    [first, replacedReason],
    [9991, 3],
    [brief, 1],
  ]);
  expectSuccess(await tool("notify-send", "--wait", "-t", "50", "waited for").done);
  const standard = (name, ...call) => ({ ...method(...call), interface: `org.freedesktop.DBus.${name}` });
  const replies = bus.callAll(
    [method("CloseNotification", "u", 555), standard("Peer", "Ping"), method("Notify", "s", "x"), method("toString")],
    60_000,
  );
  expect(replies.map((reply) => reply.errorName?.split(".").at(-1) ?? reply)).toEqual([
    [],
    [],
    "InvalidArgs",
    "UnknownMethod",
  ]);
  expect((await tool("gdbus", "introspect", "-e", "-d", NAME, "-o", "/", "-r").done).stdout).toMatch(
    /ActionInvoked\(u id/,
  );
  expect((await tool("dunstify", "-c").done).stdout).toMatch(/^actions$[\s\S]*^body-markup$/m);
});

test("it is opt-in, and names the daemon that is in its way", async () => {
  const { me, serve, bus, stacked } = await notificationDesktop(await xvfb(), STAYING);
  expectSuccess(await me.run(["send", "plain"]));
  await stacked(1);
  expect(() => bus.call(method("GetCapabilities"))).toThrow(/ServiceUnknown/);
  const dunst = await serve(["dunst"]);
  expectOneLine(await me.run(["serve", "--dbus"]), new RegExp(`dunst already .*kill ${dunst.pid}.*osd install --dbus`));
  await stacked(1);
});

test("it takes over the messages and the pause of a server that osd send started, and ends with the bus", async () => {
  const { me, serve, busServer, stacked } = await notificationDesktop(await xvfb(), STAYING);
  for (const words of [
    ["send", "one"],
    ["notices", "pause"],
    ["send", "two"],
  ])
    expectSuccess(await me.run(words));
  const server = await serve();
  expect((await me.run(["notices", "status"])).stdout).toBe("paused, 0 shown, 2 waiting\n");
  expectSuccess(await me.run(["notices", "resume"]));
  await stacked(2);
  await busServer.stop();
  expectOneLine(await server.done, /lost the connection to the session bus/);
});

test("a tagged volume notice changes in place, and its bar glides", async () => {
  const config = '[[rules]]\nstyle = "slow"\n[slow]\ninherit = "notice"\nglide = 3000\nfade_in = 0';
  const { screen, tool, stacked } = await daemon(config);
  const hints = ["string:synchronous:volume", "string:hlcolor:#00ff00"].flatMap((hint) => ["-h", hint]);
  const volume = (value) => tool("notify-send", ...hints, "-h", `int:value:${value}`, "Volume").done;
  await volume(20);
  const before = await stacked(1);
  const widths = new Set();
  volume(80);
  await screen.until((picture) => {
    expect(picture.bands()).toEqual(before.bands());
    widths.add(picture.bounds(GREEN).width);
    return picture.bounds(GREEN).width > before.bounds(GREEN).width * 3.9;
  });
  expect(widths.size).toBeGreaterThan(3);
});

test("the summary is bold and plain, the body wraps, and sizes in markup do nothing", async () => {
  const { pictureOf } = await daemon();
  const ink = (picture) => picture.count(0xffffff);
  const plain = await pictureOf({ body: "Hill mill" });
  expect(ink(await pictureOf({ summary: "Hill mill" }))).toBeGreaterThan(ink(plain) * 2);
  expect((await pictureOf({ body: '<span font="900">Hill</span> <big>mill</big>' })).differences(plain)).toBe(0);
  const blue = '<span background="#0000ff">HH</span>';
  expect((await pictureOf({ body: blue })).count(BLUE)).toBeGreaterThan(50);
  expect((await pictureOf({ summary: blue })).count(BLUE)).toBe(0);
  const long = (await pictureOf({ body: "Hill mill ".repeat(40) })).bounds();
  expect([long.width, long.height > plain.bounds().height + 40]).toEqual([plain.bounds().width, true]);
  expect((await pictureOf({ summary: "!", hints: CRITICAL })).count(CRITICAL_BORDER)).toBeGreaterThan(1000);
  expect((await pictureOf({ summary: "!", hints: { value: ["i", -1] } })).bounds()).toEqual(
    (await pictureOf({ summary: "!" })).bounds(),
  );
});

test("pictures come from pixels, files, URIs and the theme, in the specification's order", async () => {
  const { me, screen, pictureOf, notify, tool } = await daemon();
  const file = async (name, color) => {
    await must(["convert", "-size", "48x48", `xc:${color}`, me.file(name, "")]);
    return `${me.home}/${name}`;
  };
  const [green, blue] = [
    await file("a b.png", "#00ff00"),
    await file(".local/share/icons/hicolor/48x48/apps/probe.png", "blue"),
  ];
  // Two rows of one red pixel, of which only the first is padded.
  const red = raw(1, 2, 4, 3, [255, 0, 0, 9, 255, 0, 0]);
  for (const [fields, color] of [
    [{ icon: blue, hints: { "image-data": red, "image-path": green } }, RED],
    [{ icon: blue, hints: { "image-path": `file://${encodeURI(green)}` } }, GREEN],
    [{ icon: "probe", hints: { icon_data: red } }, BLUE],
    [{ icon: "no-such-icon", hints: { icon_data: red } }, RED],
    [{ icon: green, hints: { "image-data": raw(9, 9, 27, 3, [1]) } }, GREEN],
    [{ hints: { "desktop-entry": "probe" } }, BLUE],
  ]) {
    const picture = await pictureOf({ summary: "x", ...fields }, (each) => each.count(color) > 500);
    expect([RED, GREEN, BLUE].filter((each) => picture.count(each) > 500)).toEqual([color]);
  }
  expectOneLine(await me.run(["notices", "check-icon", "no-such-icon"]), /theme has no "no-such-icon"/);
  await tool("dunstify", "-I", blue, "raw").done;
  await screen.until((picture) => picture.count(BLUE));
  await me.run(["notices", "pause"]);
  notify({ summary: "its file goes", icon: green });
  rmSync(green);
  await me.run(["notices", "resume"]);
  await screen.until((picture) => picture.count(GREEN));
  notify({ summary: "drawn", icon: me.file("a.svg", drawing('<rect width="9" height="9" fill="red"/>')) });
  await screen.until((picture) => picture.count(RED) > 500);
});

test("no message hangs or ends it", async () => {
  const { me, bus, call, server, screen, pictureOf, notify } = await daemon();
  const fifo = `${me.home}/fifo.png`;
  await must(["mkfifo", fifo]);
  const svg = drawing(`<image href="${fifo}" width="9" height="9"/>`);
  const bare = await pictureOf({ summary: "x" });
  for (const icon of [fifo, `file://${fifo}`, "/dev/zero", me.home, me.file("text.png", "text"), "../fifo", "%"]) {
    const id = notify({ summary: "x", icon });
    await screen.matches(bare);
    call(method("CloseNotification", "u", id));
    await screen.cleared();
  }
  const huge = "<b>&\u202e\x1b[2J🎧\n".repeat(100_000);
  for (const fields of [
    {},
    { icon: me.file("a.svg", svg) },
    {
      app: huge,
      icon: huge,
      summary: huge,
      body: huge,
      actions: [huge, huge, "a", huge, "odd"],
      hints: { category: huge },
    },
    {
      summary: `a${"\u0301".repeat(1999)}`,
      actions: Array(500).fill("a"),
      hints: { value: ["d", 1e300], urgency: "x" },
    },
    { hints: { "image-data": raw(2 ** 30, 2 ** 30, -1, 4, []), ["__proto__"]: ["ay", Buffer.alloc(1)] } },
  ])
    expect((await pictureOf(fields)).bounds().height).toBeLessThan(450);
  const tooLarge = notifyCall({ hints: { "image-data": raw(1, 1, 4, 4, Buffer.alloc(MAX_MESSAGE_BYTES)) } });
  expect(() => bus.call(tooLarge, 60_000)).toThrow(/limit of 36 MiB.*LimitsExceeded/);
  notify({ summary: "x" });
  await screen.matches(bare);
  expect(server.stderr).toMatch(/^(osd serve: left out of a notification: .*\n)+$/);
});

test("a line on our own socket names no file", async () => {
  const { me, stacked } = await daemon();
  await must(["convert", "-size", "48x48", "xc:blue", `${me.home}/a.png`]);
  const record = JSON.stringify({ text: "x", icon: `${me.home}/a.png`, notification: { icon: `${me.home}/a.png` } });
  const socket = readdirSync(`${me.home}/run/osd`).find((name) => name.endsWith(".socket"));
  connect(`${me.home}/run/osd/${socket}`).end(`\x1e${record}\n`);
  expect((await stacked(1)).count(BLUE)).toBe(0);
});

test("rules match the app, urgency and category, and only `drop` hides a notification", async () => {
  const rules = `rules = [
    { keywords = "disk", image = "missing.png" },
    { keywords = "battery", timeout = 1 },
    { app = ["Mail", "org.chat"], color = "#00ff00", size = 30 },
    { category = "device", urgency = ["low", "critical"], position = "bottom left" },
    { app = "player", drop = true },
    { app = "brief", timeout = 1 },
  ]\n`;
  const desktop = await notificationDesktop(await xvfb(), rules + STAYING);
  const { screen, serve, notify, call, signals, tool } = desktop;
  const server = await serve();
  expectSuccess(await tool("notify-send", "--wait", "-a", "Player", "dropped").done);
  const brief = notify({ app: "brief", summary: "x", time: 0 });
  await until(() => signals().length === 2);
  expect(signals()).toEqual([
    [1, 4],
    [brief, 1],
  ]);
  for (const [fields, green, left] of [
    [{ summary: "disk" }, false, false],
    [{ summary: "battery", hints: CRITICAL }, false, false],
    [{ app: "mail" }, true, false],
    [{ hints: { "desktop-entry": "org.chat", category: "device.added", urgency: ["y", 0] } }, true, true],
    [{ hints: { category: "device.added" } }, false, false],
    [{ hints: { category: "devices", ...CRITICAL } }, false, false],
  ]) {
    await screen.cleared();
    const id = notify({ summary: "HH", ...fields });
    const picture = await screen.restingPicture(server);
    expect([picture.count(GREEN) > 0, picture.bounds().x === 20]).toEqual([green, left]);
    call(method("CloseNotification", "u", id));
  }
});

test.each(["1280x720", "1280x330"])(
  "a flood on %s shows the newest, keeps the critical, and ends each id once",
  async (size) => {
    const { me, screen, server, notify, notifyAll, signals } = await daemon("", { size });
    const critical = notify({ summary: "Battery", hints: CRITICAL });
    const last = { summary: "last", hints: { bgcolor: "#0000ff" } };
    const ids = notifyAll([...Array.from({ length: 2000 }, (_, n) => ({ summary: `n ${n}` })), last]);
    await screen.until((picture) => picture.count(BLUE));
    await asleep(server.pid);
    const picture = await screen.shot();
    expect([picture.count(BLUE) > 0, picture.count(CRITICAL_BORDER) > 0]).toEqual([true, true]);
    await me.run(["notices", "dismiss-all"]);
    await screen.cleared();
    await until(() => signals().length >= ids.length + 1);
    expect(
      signals()
        .map(([id]) => id)
        .sort((a, b) => a - b),
    ).toEqual([critical, ...ids]);
  },
);
