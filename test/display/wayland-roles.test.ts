// Surfaces that take the pointer or reserve space.
import { expect, test } from "bun:test";
import { GREEN, probeBar } from "../support/probe-style.ts";
import { asleep, BUN, ROOT, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";

function listener(screen, ...args) {
  const program = user(screen.env).launch([BUN, `${ROOT}/test/support/role-program.ts`, ...args]);
  const events = () => program.stdout.split("\n").slice(0, -1).map(JSON.parse);
  const heard = (kind) => events().filter((event) => event.kind === kind);
  return {
    program,
    heard,
    hears: (kind, count = 1) =>
      until(
        () => heard(kind).length >= count,
        () => `${kind}: ${program.stdout}${program.stderr}`,
      ),
  };
}

async function shown(screen, { program }, area) {
  await screen.until(
    (picture) => Bun.deepEquals(picture.bounds(GREEN), area),
    (last) => `${JSON.stringify([area, last.bounds(GREEN)])} ${program.stderr}`,
  );
  await asleep(program.pid);
}

test("moves, clicks, a wheel and a touchpad arrive in the scene's coordinates, under a visible cursor", async () => {
  const screen = await sway({ size: "1200x720", scale: 1.5, debug: true });
  const mouse = await screen.mouse();
  await mouse.move(700, 400);
  await shown(screen, listener(screen, "top"), { x: 0, y: 0, width: 1200, height: 47 });
  const top = Math.round((await screen.freeArea()).y * 1.5);
  const box = listener(screen);
  await screen.until((picture) => picture.at(100, 200 + top) === GREEN && picture.at(100, 199 + top) !== GREEN);
  await asleep(box.program.pid);
  await mouse.move(100, 191);
  await box.hears("enter");
  expect(box.heard("enter")).toEqual([{ kind: "enter", x: 150, y: 240, monitor: "HEADLESS-1" }]);
  await until(async () => {
    const around = (await screen.shot(undefined, "-c")).crop({ x: 145, y: 235 + top, width: 45, height: 45 });
    return around.count(0) > 50 && around.count(0xffffff) > 10;
  }, "a cursor");
  await mouse.move(200, 171);
  for (const button of ["left", "middle", "right"]) mouse.click(button);
  mouse.wheel(-2);
  mouse.swipe(6, 6);
  mouse.swipe(6, 6, 6, 6, 6, 6, -10, -10);
  await mouse.move(700, 400);
  await box.hears("leave");
  expect(box.heard("move").at(-1)).toMatchObject({ x: 300, y: 210 });
  expect(box.heard("press")).toMatchObject(["left", "middle", "right"].map((button) => ({ button, x: 300, y: 210 })));
  expect(box.heard("wheel").map(({ steps }) => steps)).toEqual([-2, 1, 1, -1]);
  expect(screen.server.stderr).not.toMatch(/get_keyboard|set_keyboard_interactivity/);
});

test("a mouse may come and go, and clicks pass through a bar to what is under it", async () => {
  const screen = await sway();
  const box = listener(screen);
  const me = user(screen.env);
  // Before and after, since compositors differ on which of two surfaces lies on top.
  const cover = () => me.start(["show", "-t0", "--geometry", "400x200+50+150", "--background", "#ff000080", "x"]);
  await shown(screen, box, { x: 100, y: 200, width: 300, height: 100 });
  await box.program.stop();
  cover();
  await screen.until((picture) => picture.bounds()?.width === 400);
  const before = (await screen.shot()).at(60, 340);
  const again = listener(screen);
  await screen.until((picture) => picture.at(390, 290) !== before);
  cover();
  await screen.until((picture) => picture.at(60, 340) !== before);
  for (const count of [1, 2]) {
    const mouse = await screen.mouse();
    await asleep(again.program.pid);
    await mouse.move(200 + count, 250);
    mouse.click();
    await again.hears("press", count);
    mouse.unplug();
  }
});

test.each([
  ["top", 1, { y: 47, height: 705 }],
  ["bottom", 1.175, { y: 0, height: 600 }],
])("a %s panel at scale %p reserves its height, and lies under a full-screen window", async (edge, scale, free) => {
  const screen = await sway({ size: "1128x752", scale });
  const panel = listener(screen, edge);
  await shown(screen, panel, { x: 0, y: edge === "top" ? 0 : 705, width: 1128, height: 47 });
  expect(await screen.freeArea()).toMatchObject(free);
  const window = (await sway({ inside: screen })).server;
  await until(() => screen.command("[tiling] fullscreen enable").catch(() => false));
  await screen.until((picture) => !picture.bounds(GREEN));
  const bar = probeBar(user(screen.env));
  await screen.until((picture) => picture.bounds(GREEN)?.width === Math.round(200 * scale));
  await Promise.all([window.stop("SIGTERM"), bar.stop()]);
  await screen.command("output * resolution 1280x720 scale 1");
  await shown(screen, panel, { x: 0, y: edge === "top" ? 0 : 673, width: 1280, height: 47 });
  await panel.program.stop();
  await until(async () => (await screen.freeArea()).height === 720);
});
