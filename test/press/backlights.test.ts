// Which backlight moves, on machines with two graphics cards.
import { expect, test } from "bun:test";
import { device, keyboard, watching } from "../support/keys.ts";
import { until } from "../support/process.ts";
import { user } from "../support/user.ts";

const on = (status, enabled) => ({
  type: "raw",
  "device/drm/card0/card0-eDP-1/status": status,
  "device/drm/card0/card0-eDP-1/enabled": enabled,
});

test.each([
  ["a disconnected connector", on("disconnected", "disabled"), "nvidia_0"],
  ["a disabled connector", on("connected", "disabled"), "nvidia_0"],
  ["no connector", { type: "raw" }, "nvidia_0"],
  ["a lit connector", on("connected", "enabled"), "amdgpu_bl1"],
])("NVIDIA's connector says disabled, and the other card has %s", async (_, other, best) => {
  const me = user();
  const raws = {
    amdgpu_bl1: device(me, "backlight/amdgpu_bl1", 50, 100, other),
    nvidia_0: device(me, "backlight/nvidia_0", 50, 100, on("connected", "disabled")),
  };
  expect(await (await keyboard(me)).press("brightness_up")).toBe("55 brightness");
  expect(Object.keys(raws).filter((name) => raws[name]() !== 50)).toEqual([best]);
});

test("a watcher moves on to a light that has taken the place of the old one", async () => {
  const me = user();
  device(me, "backlight/old", 10, 100, { type: "raw" });
  const watch = await watching(me, ["brightness"]);
  device(me, "backlight/new", 30, 100, { type: "firmware" });
  // A made-up sysfs sends no uevent, so a write to the old light makes the watcher read.
  device(me, "backlight/old", 11, 100);
  await until(
    () => watch.stdout.startsWith("30 brightness"),
    () => watch.stdout + watch.stderr,
  );
  device(me, "backlight/new", 40, 100);
  await until(
    () => watch.stdout.endsWith("\n40 brightness\n"),
    () => watch.stdout,
  );
});
