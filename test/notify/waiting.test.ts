// A notification that does not fit, or cannot be seen, waits and comes back.
import { expect, test } from "bun:test";
import { BLUE_CARD, method, notifierDesktop, numbered, PROMPT, STAYING } from "../support/notifications.ts";
import { BLUE } from "../support/probe-style.ts";
import { asleep, until } from "../support/process.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

test.each(["blueman", "another"])("a prompt outlasts pop-ups from %s, and each of those is seen", async (app) => {
  const { screen, notify, notifyAll, signals, notices, reaches } = await notifierDesktop(await xvfb());
  const prompt = notify({ ...PROMPT, hints: BLUE_CARD });
  const ids = notifyAll(numbered(12, { app, time: 150 }));
  await until(async () => {
    const picture = await screen.shot();
    if (signals().length) expect(picture.count(BLUE)).toBeGreaterThan(0);
    return signals().length === ids.length;
  });
  expect(signals().sort(([a], [b]) => a - b)).toEqual(ids.map((id) => [id, 1]));
  await reaches({ shown: 1, waiting: 0 });
  expect(await notices("actions")).toBe("yes\tPair\nno\tCancel\n");
  await notices("action", "yes\tPair");
  expect(signals().slice(-2)).toEqual([
    [prompt, "yes"],
    [prompt, 2],
  ]);
});

test("the count of what waits is on screen under the stack, and identical ones fold into one", async () => {
  const { screen, server, notify, notifyAll, call, signals, notices, history, reaches, stacked } =
    await notifierDesktop(await xvfb(), STAYING);
  notifyAll(numbered(7));
  const oneWaits = await stacked(7);
  expect(oneWaits.bands()[6].height).toBeLessThan(oneWaits.bands()[5].height);
  notify({ summary: "another" });
  const counter = (picture) => picture.crop(oneWaits.bands()[6]);
  await screen.until((picture) => picture.bands().length === 7 && counter(picture).differences(counter(oneWaits)) > 0);
  await notices("dismiss-all");
  await screen.cleared();

  const first = notify({ summary: "same" });
  const alone = await screen.restingPicture(server);
  const [second, third] = notifyAll([{ summary: "same" }, { summary: "same" }]);
  expect((await screen.until((picture) => picture.differences(alone) > 0)).bounds().width).toBe(alone.bounds().width);
  await reaches({ shown: 1, waiting: 0 });
  call(method("CloseNotification", "u", second));
  await notices("dismiss", `${first}`);
  expect(signals().slice(-3)).toEqual([
    [second, 3],
    [first, 2],
    [third, 2],
  ]);
  expect((await history())[0]).toMatchObject({ id: third, summary: "same", count: 2, reason: "dismissed" });
});

test("a notification waits while sway has no output", async () => {
  const outer = await sway();
  const screen = await sway({ inside: outer });
  const { server, notify, signals, reaches } = await notifierDesktop(screen);
  await outer.command("kill");
  notify({ summary: "first", time: 0 });
  await reaches({ shown: 0, waiting: 1 });
  const brief = notify({ summary: "brief", time: 1 });
  await asleep(server.pid);
  expect(signals()).toEqual([]);
  await screen.command("create_output");
  await until(() => signals().length);
  expect(signals()).toEqual([[brief, 1]]);
});

test("a notification waits under the X server's screen saver", async () => {
  const screen = await xvfb();
  const { notify, signals, reaches } = await notifierDesktop(screen);
  await screen.tool("xset", "s", "activate");
  const brief = notify({ summary: "brief", time: 1 });
  await reaches({ shown: 0, waiting: 1 });
  await screen.tool("xset", "s", "reset");
  await until(() => signals().length);
  expect(signals()).toEqual([[brief, 1]]);
});

test("on Wayland, its time starts only once the compositor has shown it", async () => {
  const outer = await sway();
  const screen = await sway({ inside: outer });
  const { server, notify, signals } = await notifierDesktop(screen);
  // A compositor whose window is hidden draws no frames, like one whose monitor is off.
  await outer.command("workspace other");
  notify({ summary: "This one takes the last frame that it may draw", time: 0 });
  await asleep(server.pid);
  const ids = [1, 2].map((n) => notify({ summary: `brief ${n}`, time: 1 }));
  await asleep(server.pid);
  expect(signals()).toEqual([]);
  await outer.command("workspace back_and_forth");
  await until(() => signals().length === ids.length);
});
