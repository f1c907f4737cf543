// The presets that a control has without their being written out.
import { expect, test } from "bun:test";
import { expectOneLine } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { user } from "../support/user.ts";

const control = (name, more) => `[[controls]]\nname = "${name}"\n[[controls.backends]]\nget = ["echo", "5"]\n${more}\n`;

test("they are suggested, and listed as far as the control can do them", async () => {
  const me = user();
  me.file(".config/osd/config.toml", control("fan", 'set = ["true"]') + control("heat", ""));
  expectOneLine(await me.run(["brt", "fan_upp"]), /unknown preset "fan_upp"; did you mean "fan_up"\?$/m);
  expectOneLine(await me.run(["brt", "keybord_set"]), /did you mean "keyboard_set"\?$/m);
  const names = (await me.run(["brt", "--names"])).stdout.split("\n");
  expect(names.filter((name) => /^(fan|heat)_/.test(name))).toEqual([
    "fan_up",
    "fan_down",
    "fan_set",
    "fan_show",
    "heat_show",
  ]);
});

test.each(["caps_up", "num_lock_set --to=100", "scroll_lock_up", "battery_down"])("%s is refused", async (line) => {
  const me = user();
  const lights = ["caps", "num", "scroll"].map((lock) => device(me, `leds/input3::${lock}lock`, 0, 1));
  const result = await me.run(["brt", ...line.split(" "), "--png=card.png"]);
  expectOneLine(result, /can only be shown/);
  expect([result.status, lights.map((raw) => raw())]).toEqual([2, [0, 0, 0]]);
});
