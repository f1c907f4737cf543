// How notifications look and answer the pointer, and the stack under random use on a real screen.
import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import fc from "fast-check";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { method, notifierDesktop, STAYING } from "../support/notifications.ts";
import { BLUE, GREEN } from "../support/probe-style.ts";
import { must, until } from "../support/process.ts";
import { sway } from "../support/wayland.ts";
import { lock } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const CRITICAL_BORDER = 0xe5534b;
const drawing = (shapes) => `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">${shapes}</svg>`;

test("messages are as wide as notifications, and take a time, an icon and an urgency", async () => {
  const { me, screen, notify, history, stacked } = await notifierDesktop(await xvfb(), STAYING);
  await must(["convert", "-size", "48x48", "xc:blue", me.file(".local/share/icons/hicolor/48x48/apps/probe.png", "")]);
  notify({ summary: "notification" });
  for (const words of [
    ["--value", "40"],
    ["--icon", "probe"],
    ["--urgency", "critical"],
    ["--timeout", "1"],
  ])
    expectSuccess(await me.run(["send", ...words, words[0].slice(2)]));
  await until(async () => (await history())[0]?.summary === "timeout");
  const picture = await stacked(4);
  expect(new Set(picture.bands().map(({ width }) => width)).size).toBe(1);
  expect([picture.count(BLUE) > 1000, picture.count(CRITICAL_BORDER) > 500]).toEqual([true, true]);
  await screen.tool("xdotool", "mousemove", "1200", `${picture.bands()[3].y + 20}`, "click", "1");
  await stacked(3);
  expectOneLine(await me.run(["send", "--icon", `${me.home}/a.png`, "x"]), /never a path/);
  expectOneLine(await me.run(["send", "--value", "-", "x"]), /0 or more; 100 is a full bar/);
});

test("text in tt, or in a monospace span, keeps its columns", async () => {
  const { screen, notify } = await notifierDesktop(await xvfb(), STAYING);
  const rows = 'iiii<span background="#0000ff">x</span>\nWWWW<span background="#00ff00">x</span>';
  const aligned = (picture) => picture.bounds(BLUE) && picture.bounds(BLUE).x === picture.bounds(GREEN).x;
  for (const tag of ["tt", "span font='DejaVu Sans Mono 30'"]) {
    notify({ id: 9, body: rows });
    await screen.until((picture) => picture.count(BLUE) && !aligned(picture));
    notify({ id: 9, body: `<${tag}>${rows}` });
    await screen.until(aligned);
  }
});

test("a save of the config restyles what is on screen", async () => {
  const { me, screen, notify, stacked } = await notifierDesktop(await xvfb(), STAYING);
  notify({ summary: "notification" });
  await stacked(1);
  me.file(".config/osd/config.toml", `${STAYING}anchor = "top left"\n`);
  await screen.until((picture) => picture.bounds()?.x === 20);
});

test("a slow SVG holds up no other notification, nor another's picture, nor its own words", async () => {
  const { me, screen, server, notify, stacked } = await notifierDesktop(await xvfb(), STAYING);
  const noise = '<feTurbulence baseFrequency="0.1" numOctaves="9"/>'.repeat(9000);
  const slow = me.file(
    "slow.svg",
    drawing(`<filter id="f">${noise}</filter><rect width="9" height="9" filter="url(#f)"/>`),
  );
  const quick = me.file("quick.svg", drawing('<rect width="9" height="9" fill="blue"/>'));
  const children = () => me.processes(/check-icon.*slow/);
  notify({ summary: "slow", icon: slow });
  notify({ summary: "slow again", icon: slow });
  notify({ summary: "quick", icon: quick });
  rmSync(quick);
  await stacked(3);
  await screen.until((picture) => picture.count(BLUE) > 1000);
  expect(children()).toHaveLength(1);
  expect(await Bun.file(`/proc/${server.pid}/maps`).text()).not.toContain("librsvg");
  await until(() => /the picture .*slow.svg" cannot be drawn/.test(server.stderr) && children().length === 0);
});

const MICE = Object.entries({
  async X11() {
    const screen = await xvfb();
    return [screen, { move: (x, y) => screen.tool("xdotool", "mousemove", `${x}`, `${y}`) }];
  },
  async Wayland() {
    const screen = await sway();
    return [screen, await screen.mouse()];
  },
});

test.each(MICE)("on %s, a pointer that lies still holds no notification", async (_, open) => {
  const [screen, mouse] = await open();
  const { notify, signals } = await notifierDesktop(screen);
  await mouse.move(1200, 45);
  const id = notify({ summary: "under the pointer", time: 600 });
  await until(() => signals().length);
  expect(signals()).toEqual([[id, 1]]);
});

test("on Wayland, a click sends a token for its own serial before the action", async () => {
  const screen = await sway({ debug: true });
  const mouse = await screen.mouse();
  const { bus, notify } = await notifierDesktop(screen, STAYING);
  await mouse.move(5, 700);
  const id = notify({ summary: "Ada", actions: ["default", "Open"] });
  await screen.until((picture) => picture.bands().some(({ width }) => width > 300));
  await mouse.move(1200, 45);
  await mouse.click("left");
  const [token, action] = [0, 1].map(() => bus.waitForSignal(({ member }) => /^Acti/.test(member), 60_000));
  expect([token.member, token.body[0], action.member, action.body]).toEqual([
    "ActivationToken",
    id,
    "ActionInvoked",
    [id, "default"],
  ]);
  await until(() => screen.server.stderr.includes(`done("${token.body[1]}")`));
  const [, serial] = /wl_pointer@\d+\.button\((\d+), \d+, 272, 1\)/.exec(screen.server.stderr);
  expect(screen.server.stderr).toContain(`set_serial(${serial}, wl_seat`);
});

test("under random use on a real screen, each id ends once, and what asked to stay stays", async () => {
  const screen = await xvfb({ size: "1280x480" });
  const { notify, call, signals, notices, reaches } = await notifierDesktop(screen);
  const staying = new Set();
  const ids = [];
  let locker;
  const send = (n, id) => {
    const stays = n % 3 === 0;
    const given = notify({ id, app: `app ${n % 4}`, summary: `text ${n % 20}`, time: stays ? 0 : 20 + n });
    if (!id) ids.push(given);
    if (stays) staying.add(given);
    else staying.delete(given);
  };
  const pick = (n) => [...staying][n % staying.size];
  const steps = {
    send,
    burst: (n) => [0, 1, 2, 3, 4, 5, 6].map((more) => send(n + more)),
    replace: (n) => staying.size && send(n, pick(n)),
    close: (n) => staying.size && call(method("CloseNotification", "u", pick(n))) && staying.delete(pick(n)),
    pause: () => notices("toggle"),
    scale: (n) => screen.merge(`Xft.dpi: ${n % 2 ? 96 : 192}\n`),
    lock: async () => {
      locker = locker ? void (await locker.stop("SIGTERM")) : await lock(screen);
    },
  };
  const step = fc.tuple(fc.constantFrom("send", "send", ...Object.keys(steps)), fc.nat(60));
  for (const [kind, n] of fc.sample(step, { seed: 1, numRuns: 60, unbiased: true })) await steps[kind](n);
  await locker?.stop("SIGTERM");
  await notices("resume");
  expect(staying.size).toBeGreaterThan(6);
  expect(signals().filter(([id]) => staying.has(id))).toEqual([]);
  for (const id of staying) call(method("CloseNotification", "u", id));
  await reaches({ shown: 0, waiting: 0 });
  await screen.cleared();
  expect(
    signals()
      .map(([id]) => id)
      .sort((a, b) => a - b),
  ).toEqual(ids);
  expect(new Set(signals().map(([, reason]) => reason))).toEqual(new Set([1, 3]));
});
