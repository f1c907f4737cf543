// Each locker, with and without picom, and the windows that only look like one.
import { expect, test } from "bun:test";
import { GREEN, probeBar } from "../support/probe-style.ts";
import { asleep } from "../support/process.ts";
import { user } from "../support/user.ts";
import { i3, LOCKER_NAMES, lock, openbox, picom } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

const WHOLE = { x: 0, y: 0, width: 1280, height: 720 };
const [RED, YELLOW, CYAN, GREY] = [0xff0000, 0xffff00, 0x00ffff, 0x333333];
const SUBSTRUCTURE_NOTIFY = 0x80000;
const texts = (picture) => [RED, YELLOW, CYAN].filter((color) => picture.pixels.includes(color)).length;

test.each(LOCKER_NAMES.flatMap((name) => ["with", "without"].map((compositor) => [name, compositor])))(
  "no word shows over %s, %s picom, and all are back afterwards",
  async (name, compositor) => {
    const screen = await xvfb();
    if (compositor === "with") await picom(screen);
    const me = user(screen.env);
    const cat = (color, place) => me.start(["cat", "-d0", "-c", color, "-p", place]);
    const [older, waiting] = [cat("red", "top"), cat("yellow", "middle")];
    older.write("Code 1234\n");
    await screen.until((picture) => texts(picture) === 1);
    const locker = await lock(screen, name);
    await screen.until((picture) => texts(picture) === 0);
    await asleep(older.pid);
    // A flash may fall between two screenshots, but not between two events.
    const mapped = [];
    screen.client.on("event", (event) => event.name === "MapNotify" && mapped.push(event));
    screen.client.ChangeWindowAttributes(screen.root, { eventMask: SUBSTRUCTURE_NOTIFY });
    await screen.ask("GetInputFocus");
    const newer = cat("cyan", "bottom");
    for (const program of [older, waiting, newer]) program.write("Code 5678\n");
    await Promise.all([older, waiting, newer].map(({ pid }) => asleep(pid)));
    expect(texts(await screen.shot())).toBe(0);
    expect(mapped).toEqual([]);
    await locker.stop("SIGTERM");
    await screen.until((picture) => texts(picture) === 3);
    expect(mapped).toHaveLength(3);
  },
);

test("a level shows on a locked screen, and does not fight the locker for the top", async () => {
  const screen = await xvfb();
  await picom(screen);
  const locker = await lock(screen);
  const bar = probeBar(user(screen.env));
  await screen.until((picture) => picture.count(GREEN) === 4000);
  await Promise.all([bar, locker].map(({ pid }) => asleep(pid)));
});

test.each(Object.entries({ i3, openbox }))("full-screen video under %s gets the text", async (_, manager) => {
  const screen = await xvfb();
  await manager(screen);
  const me = user(screen.env);
  me.start(["cat", "-d0", "-c", "red"], { input: "before\n" });
  await screen.until((picture) => texts(picture) === 1);
  const video = await screen.window({ x: 50, y: 50, width: 200, height: 200 }, GREY);
  await screen.until((picture) => picture.count(GREY));
  await screen.setStates(video, "FULLSCREEN");
  await screen.until((picture) => picture.at(0, 0) === GREY && picture.at(1279, 719) === GREY);
  expect(await screen.ask("GrabKeyboard", video, 0, 0, 1, 1)).toBe(0);
  me.start(["show", "-t0", "-c", "yellow", "after"]);
  await screen.until((picture) => texts(picture) === 2);
});

test.each([
  ["has a name and holds the keyboard", "doom\0Doom\0"],
  ["has neither", undefined],
])("an unmanaged full-screen game that %s gets the text", async (_, classes) => {
  const screen = await xvfb();
  const me = user(screen.env);
  me.start(["cat", "-d0", "-c", "red"], { input: "before\n" });
  await screen.until((picture) => texts(picture) === 1);
  const game = await screen.window(WHOLE, GREY, 0, 1);
  if (classes) {
    screen.client.ChangeProperty(0, game, await screen.atom("WM_CLASS"), await screen.atom("STRING"), 8, classes);
    expect(await screen.ask("GrabKeyboard", game, 0, 0, 1, 1)).toBe(0);
  }
  me.start(["show", "-t0", "-c", "yellow", "after"]);
  await screen.until((picture) => picture.at(1279, 719) === GREY && texts(picture) === 2);
});
