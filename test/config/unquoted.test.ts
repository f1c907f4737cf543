// A missing pair of quotes stops the volume key only if the file may hold a limit.
import { expect, test } from "bun:test";
import { loadPressConfig } from "../../lib/press/config.ts";
import { put, scratch } from "../support/process.ts";
import { pulseAudio } from "../support/sound.ts";
import { user } from "../support/user.ts";

test("the volume rises, and the message asks for quotes", async () => {
  const me = user();
  await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%");
  me.file(".config/osd/config.toml", "anchor = top\n");
  const { status, stderr } = await me.run(["brt", "volume_up", "--png", "a.png"]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('text needs quotes, as in anchor = "top"')]);
  expect((await me.shell("pactl get-sink-volume a")).stdout).toContain(" 45% ");
});

test.each([
  ["a.toml", "anchor = top\nstep = 2", false],
  ["a.toml", "anchor = top\nLIMIT = 60", true],
  ["a.toml", "anchor = top\nlimt = 60", true],
  ["a.toml", Buffer.from("\ufeffanchor = top\nlimit = 60", "utf16le"), true],
  ["a.cfg", 'anchor = top;\n@include "more.cfg"', true],
])("%s with %j may hide a limit: %p", async (name, text, hides) => {
  const { limitFault } = await loadPressConfig(put(`${scratch()}/${name}`, text));
  expect(limitFault).toEqual(hides ? expect.stringContaining(":1: syntax error") : undefined);
});
