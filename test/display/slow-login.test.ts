// Long-running commands that start before their servers answer.
import { expect, test } from "bun:test";
import { symlinkSync } from "node:fs";
import { BACK, startPanel } from "../support/panel.ts";
import { defer, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

/** Stops a server, and returns how to let it go on. */
function stall(server) {
  const resume = () => server.kill("SIGCONT");
  server.kill("SIGSTOP");
  defer(resume);
  return resume;
}

const saidOnce = (program, what) =>
  until(
    () => new RegExp(`^osd \\w+: waiting for ${what}\\n$`).test(program.stderr),
    () => `one notice, not ${program.stderr}`,
  );

test.each([
  ["Wayland", sway, "the Wayland compositor"],
  ["X11", xvfb, "the X display :\\d+"],
])("on %s they wait for a stalled server, and say so once", async (_, startServer, name) => {
  const screen = await startServer();
  const me = user(screen.env);
  const resume = stall(screen.server);
  const programs = [startPanel(me, {}), me.start(["serve"]), me.start(["watch", "--show"])];
  for (const program of programs) await saidOnce(program, name);
  resume();
  await screen.until((picture) => picture.count(BACK));
  for (const program of programs) await saidOnce(program, name);
  expect(programs.map(({ status }) => status)).toEqual([undefined, undefined, undefined]);
});

test("the panel waits for a compositor that has no socket yet", async () => {
  const screen = await sway();
  const me = user({ WAYLAND_DISPLAY: "wayland-7" });
  await saidOnce(startPanel(me, {}), "the Wayland compositor");
  symlinkSync(screen.env.WAYLAND_DISPLAY, `${me.home}/run/wayland-7`);
  await screen.until((picture) => picture.count(BACK));
});
