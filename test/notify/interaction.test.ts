// Clicks, keys, pauses and locked screens.
import { expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { notificationDesktop, STAYING } from "../support/notifications.ts";
import { WALLPAPER } from "../support/picture.ts";
import { BLUE } from "../support/probe-style.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { BAR_COLOR, i3, lock } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const DISPLAYS = Object.entries({
  async X11() {
    const screen = await xvfb();
    const mouse = {
      move: (x, y) => screen.tool("xdotool", "mousemove", `${x}`, `${y}`),
      click: (button) => screen.tool("xdotool", "click", button === "left" ? "1" : "3"),
    };
    return { screen, plugInMouse: () => mouse, lockScreen: () => lock(screen), unlockWith: "SIGTERM" };
  },
  async Wayland() {
    const screen = await sway();
    return { screen, plugInMouse: () => screen.mouse(), lockScreen: () => screen.lock(), unlockWith: "SIGUSR1" };
  },
});
const CRITICAL = { urgency: ["y", 2] };
const numbered = (count, fields) => Array.from({ length: count }, (_, n) => ({ summary: `number ${n}`, ...fields }));
const BLUE_CARD = { bgcolor: "#0000ff" };

async function daemon(screen) {
  const desktop = await notificationDesktop(screen, STAYING);
  const server = await desktop.serve();
  const keys = async (word) => {
    const result = await desktop.me.run(["notices", word]);
    expectSuccess(result);
    return result.stdout.trim();
  };
  const reaches = (status) => until(async () => (await keys("status")) === status, status);
  return { ...desktop, server, keys, reaches };
}

test.each(DISPLAYS)("on %s, clicks run actions or dismiss, and the pointer holds the timeout", async (_, open) => {
  const { screen, plugInMouse } = await open();
  const mouse = await plugInMouse();
  const { tool, notify, signals } = await daemon(screen);
  // sway's screenshots hold the cursor, which rests on the left.
  const RIGHT = { x: 640, y: 0, width: 640, height: 720 };
  const cards = (picture) =>
    picture
      .crop(RIGHT)
      .bands()
      .map((card) => ({ ...card, x: card.x + RIGHT.x }));
  const stacked = async (count) => cards(await screen.until((each) => cards(each).length === count, `${count} cards`));
  notify({ summary: "The one above" });
  await stacked(1);
  /** The place is measured from the lower card's bottom left corner. */
  const click = async (button, x, y) => {
    const [, card] = await stacked(2);
    await mouse.move(card.x + x, card.y + card.height - y);
    await mouse.click(button);
    await mouse.move(5, 700);
  };
  const actions = ["-A", "default=Open", "-A", "yes=Yes", "-A", "no=No"];
  for (const [words, button, x, y, output] of [
    [actions, "left", 100, 75, "default\n"],
    [actions, "left", 60, 30, "yes\n"],
    [actions, "left", 320, 30, "no\n"],
    [actions, "right", 60, 30, ""],
    [["--wait"], "left", 60, 30, ""],
  ]) {
    const sender = tool("notify-send", ...words, "Question");
    await click(button, x, y);
    expect((await sender.done).stdout).toBe(output);
    await stacked(1);
    expect(signals().findLast(([, reason]) => typeof reason === "number")[1]).toBe(2);
  }

  const id = notify({ summary: "Resident", actions: ["a", "A"], hints: { resident: true } });
  await click("left", 60, 30);
  await until(() => signals().at(-1)[1] === "a");
  const [, card] = await stacked(2);
  const [x, y] = [card.x + 60, card.y + card.height - 30];
  const lightness = (picture) => picture.at(x - 20, y) & 255;
  await screen.until((picture) => lightness(picture) < 75, "a plain button");
  await mouse.move(x - 5, y);
  await mouse.move(x, y);
  await screen.until((picture) => lightness(picture) > 75, "a lit button");
  notify({ id, summary: "Held", actions: ["a", "A"], time: 100 });
  const clock = notify({ summary: "A longer time passes", time: 600 });
  await until(() => signals().at(-1)[0] === clock);
  expect(signals().at(-2)).toEqual([id, "a"]);
  await mouse.move(5, 700);
  await until(() => signals().at(-1).join() === `${id},1`);
});

test("a notification takes no keyboard, and a message from osd send takes no click", async () => {
  const screen = await xvfb();
  const { me, notify, stacked } = await daemon(screen);
  const BUTTON_PRESS = 4;
  const below = await screen.window({ x: 0, y: 0, width: 1280, height: 720 }, 0x204060, BUTTON_PRESS);
  screen.client.SetInputFocus(below, 1);
  const presses = [];
  screen.client.on("event", (event) => event.name === "ButtonPress" && presses.push(event.y));
  await me.run(["send", "message"]);
  await stacked(1);
  notify({ summary: "notification" });
  const [message, notification] = (await stacked(2)).bands();
  for (const { y } of [notification, message])
    await screen.tool("xdotool", "mousemove", "1230", `${y + 20}`, "click", "1");
  await until(() => presses.length);
  await stacked(1);
  expect([presses, (await screen.ask("GetInputFocus")).focus]).toEqual([[message.y + 20], below]);
});

test("keys dismiss and pause, and what has waited comes a few at a time", async () => {
  const { me, screen, server, keys, reaches, notify, notifyAll, signals, stacked } = await daemon(await xvfb());
  const [first, second] = notifyAll([{ summary: "one" }, { summary: "two" }]);
  await stacked(2);
  await keys("dismiss");
  await stacked(1);
  await keys("toggle");
  await screen.cleared();
  await me.run(["send", "a message"]);
  const transient = notify({ summary: "soon stale", time: 1, hints: { transient: true } });
  notifyAll([1, 2, 3].map((n) => ({ summary: `volume ${n}`, id: 9991, time: 60_000 })));
  notifyAll([
    ...[1, 2, 3].map((n) => ({ summary: `n ${n}` })),
    { summary: "late", hints: { ...CRITICAL, ...BLUE_CARD } },
  ]);
  await reaches("paused, 0 shown, 7 waiting");
  await asleep(server.pid);
  expect((await screen.shot()).bounds()).toBeUndefined();
  expect(signals()).toEqual([
    [second, 2],
    [transient, 1],
  ]);
  await keys("toggle");
  expect((await stacked(6)).bounds(BLUE).y).toBeLessThan(30);
  await reaches("active, 5 shown, 2 waiting");
  await keys("dismiss");
  await reaches("active, 5 shown, 1 waiting");
  await keys("dismiss-all");
  await screen.cleared();
  await reaches("active, 0 shown, 0 waiting");
  expect(signals()).toContainEqual([first, 2]);

  await keys("pause");
  const critical = notify({ summary: "kept", hints: CRITICAL });
  const ids = notifyAll(numbered(150));
  await reaches("paused, 0 shown, 101 waiting");
  expect(signals().filter(([id]) => id >= critical && id !== 9991)).toEqual(ids.slice(0, 50).map((id) => [id, 4]));
});

test("a card stays under the pointer when the focus is elsewhere, and leaves no gap when it does move", async () => {
  const screen = await xvfb();
  await screen.split();
  const { notify, server, stacked } = await daemon(screen);
  const focus = async (x) => {
    screen.client.SetInputFocus(await screen.window({ x, y: 600, width: 50, height: 50 }, WALLPAPER), 0);
    await screen.ask("GetInputFocus");
  };
  await focus(100);
  const id = notify({ summary: "Question", actions: ["yes", "Yes"] });
  const before = await screen.restingPicture(server);
  const card = before.bounds();
  await focus(700);
  await screen.tool("xdotool", "mousemove", `${card.x + 100}`, `${card.y + card.height - 30}`);
  await screen.until((picture) => picture.differences(before) > 0);
  expect((await screen.restingPicture(server)).bounds()).toEqual(card);
  notify({ id, summary: "Answer" });
  await screen.until((picture) => picture.bounds()?.x > 640);
  await focus(100);
  notify({ summary: "Next" });
  await screen.until((picture) => picture.bounds().x < 640);
  await stacked(1);
});

test("what no longer fits after a change of scale waits its turn", async () => {
  const screen = await xvfb({ size: "1280x330" });
  const { notifyAll, reaches, stacked } = await daemon(screen);
  notifyAll(numbered(3, { hints: CRITICAL }));
  await stacked(3);
  await screen.merge("Xft.dpi: 192\n");
  await reaches("active, 1 shown, 2 waiting");
  await screen.merge("Xft.dpi: 96\n");
  await reaches("active, 3 shown, 0 waiting");
});

test.each(["1280x720", "1280x330"])("on %s, critical ones past the room wait their turn", async (size) => {
  const { screen, server, keys, notifyAll, signals } = await daemon(await xvfb({ size }));
  notifyAll(numbered(9, { hints: CRITICAL }));
  await screen.restingPicture(server);
  expect(signals()).toEqual([]);
  for (let left = 9; left > 0; left--) {
    await until(async () => !(await keys("status")).includes(" 0 shown"));
    await keys("dismiss");
  }
  await screen.cleared();
  expect(signals().map(([, reason]) => reason)).toEqual(Array(9).fill(2));
});

test.each(DISPLAYS)("on %s, a locked screen keeps notifications and messages until it is unlocked", async (_, open) => {
  const { screen, lockScreen, unlockWith } = await open();
  const { me, notify, reaches, signals, stacked } = await daemon(screen);
  notify({ summary: "before" });
  await stacked(1);
  const locker = await lockScreen();
  await reaches("active, 0 shown, 1 waiting");
  await me.run(["send", "message"]);
  const brief = notify({ summary: "brief", time: 1 });
  await reaches("active, 0 shown, 3 waiting");
  expect(signals()).toEqual([]);
  await locker.stop(unlockWith);
  await until(() => signals().length);
  await stacked(2);
  expect(signals()).toEqual([[brief, 1]]);
});

test("keys need no server", async () => {
  const me = user();
  expect((await me.run(["notices", "status"])).stdout).toBe("no notifier is running\n");
  expectSuccess(await me.run(["notices", "dismiss"]));
});

test.each([
  ["i3bar", xvfb, (screen) => i3(screen, { bar: "top" })],
  ["swaybar", sway, (screen) => screen.addBar("top", BAR_COLOR)],
])("notices keep clear of %s", async (_, open, addBar) => {
  const screen = await open();
  await addBar(screen);
  const { me, notify, stacked } = await daemon(screen);
  notify({ summary: "notification" });
  await me.run(["send", "message"]);
  const [bar, first] = (await stacked(3)).bands();
  expect(first.y).toBe(bar.height + 20);
});
