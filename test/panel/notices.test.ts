// The bell, with our own notifier.
import { expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { bareDesktop, drawn, startPanel } from "../support/panel.ts";
import { asleep } from "../support/process.ts";

test("the bell comes with the notifier, counts what waits, and a click toggles do-not-disturb", async () => {
  const { me, shows, click, screen } = await bareDesktop();
  const panel = startPanel(me, {
    left: [{ name: "notices" }],
    center: [{ name: "notices", always: false, icon: "none" }],
  });
  const left = { width: 400 };
  const bell = (picture) => picture.crop({ x: 0, y: 0, width: 28, height: 30 });
  const middle = (picture) => picture.crop({ x: 600, y: 0, width: 80, height: 30 }).colors().size;
  await shows({}, left);
  await asleep(panel.pid);
  expect(me.processes()).toHaveLength(1);
  const notifier = me.start(["serve"]);
  const ringing = await shows({ left: [{ icon: "bell" }] }, left);
  await click(18, 15);
  await screen.until((picture) => bell(picture).differences(bell(ringing)) > 0);
  expect((await me.run(["notices", "status"])).stdout).toMatch(/^paused/);
  for (const text of ["one", "two"]) expectSuccess(await me.run(["send", text]));
  const number = { x: 30, y: 0, width: 100, height: 30 };
  const two = await drawn(me, { left: [{ icon: "bell", text: "2", foreground: "#ffffffad" }] });
  await screen.until((picture) => picture.crop(number).differences(two.crop(number)) === 0 && middle(picture) > 1);
  await click(18, 15);
  await screen.until((picture) => bell(picture).differences(bell(ringing)) === 0 && middle(picture) === 1);
  await notifier.stop();
  await shows({}, left);
  expect(panel.stderr).toBe("");
});
