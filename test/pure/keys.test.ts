import { expect, test } from "bun:test";
import { formatShortcut } from "../../lib/input/shortcut.ts";
import { boundInConfig } from "../../lib/keys/sway-config.ts";
import { keyTable } from "../../lib/keys/table.ts";
import { commandIn, nopTexts } from "../../lib/keys/words.ts";
import { readOwnFile } from "../../lib/settings/settings.ts";
import { BatteryAlerts } from "../../lib/watch/battery-alerts.ts";
import { put, scratch } from "../support/process.ts";

test.each([
  ["nop osd brt volume_up --step 2", [["brt", "volume_up", "--step", "2"]]],
  ["nop --no-startup-id ~/.local/bin/osd notices dismiss", [["notices", "dismiss"]]],
  ["nop brt volume_up", [["brt", "volume_up"]]],
  ['nop "osd brt media_next --player a,b"', [["brt", "media_next", "--player", "a,b"]]],
  [`nop osd brt x --device 'a; b' "$(c) \\"d"`, [["brt", "x", "--device", "a; b", '$(c) "d']]],
  [
    'mode default; nop osd brt a, [title="x;y"] nop osd brt b',
    [
      ["brt", "a"],
      ["brt", "b"],
    ],
  ],
  ["exec osd brt volume_up", []],
  ['exec "true; nop osd brt volume_up"', []],
  ["nop osdctl isn't ours", []],
])("the binding %s", (command, expected) => {
  expect(nopTexts(command).map(commandIn).filter(Boolean)).toEqual(expected);
});

function read(text) {
  const problems = [];
  return { ...readOwnFile(text, "config.toml", problems), problems: problems.map(({ message }) => message) };
}

test("[[keys]] adds, changes and removes keys", () => {
  const { settings, problems } = read(`keys = [
    { key = "shift + mod4+F9", run = "osd brt volume_down --step 1" },
    { key = "xf86audiomute", run = ["notices", "toggle"], repeat = true },
    { key = "XF86AudioStop", run = "" },
  ]`);
  const table = new Map(keyTable(settings.keys).map((each) => [formatShortcut(each).toLowerCase(), each]));
  expect(problems).toEqual([]);
  expect(table.get("super+shift+f9")).toMatchObject({ words: ["brt", "volume_down", "--step", "1"], repeat: true });
  expect(table.get("xf86audiomute")).toMatchObject({ words: ["notices", "toggle"], repeat: true });
  expect(table.get("xf86audioplay").repeat).toBe(false);
  expect(table.has("xf86audiostop")).toBe(false);
  expect(keyTable(settings.keys).length).toBe(keyTable().length);
});

test("tables called keys, watch and feedback are still styles", () => {
  const { styles, problems } = read("[keys]\nthickness = 3\n[watch]\n[feedback]\n[battery_low]\n");
  expect([styles.map(([name]) => name), problems]).toEqual([["keys", "watch", "feedback", "battery_low"], []]);
});

test.each([
  ['key = "Hyper+F1"\nrun = "osd brt volume_up"', /^config.toml:2: key must be a key such as/],
  ['key = "F1"\nrun = "firefox"', /^config.toml:3: run must be a command of osd brt or osd notices/],
  ['key = "F1"\nrun = "osd brt \'x"', /^config.toml:3: run must be .* quotes are closed/],
  ['key = "F1"', /^config.toml:1: this entry needs run/],
])("a bad entry is named and left out: %j", (entry, message) => {
  const { settings, problems } = read(`[[keys]]\n${entry}\n`);
  expect(problems[0]).toMatch(message);
  expect(settings.keys).toEqual([]);
});

test("the keys of a sway config are found through variables, blocks and includes", () => {
  const folder = scratch();
  put(`${folder}/config.d/10-a.conf`, "bindsym $mod+F1 nop\ninclude ../config\ninclude 10-a.conf\n");
  put(`${folder}/fedora/b.conf`, "bindsym {\n  --locked F2 nop\n}\n");
  const config = `set $mod Mod4
    set $mod2 Mod1
    # bindsym F3 nop
    bindsym --locked --to-code \\
      Group2+$mod2+F4 nop
    bindcode Shift+123 nop
    bindsym F5 nop
    unbindsym F5
    mode "resize"
    {
      bindsym F6 nop
    }
    mode default bindsym F7 nop
    include config.d/*.conf
    include '$(/usr/libexec/sway/layered-include "\${OSD_UNSET:-${folder}}/fedora/*.conf")'`;
  const bound = boundInConfig(config, put(`${folder}/config`, "bindsym F8 nop"));
  expect(bound.map(formatShortcut)).toEqual(["Alt+F4", "Shift+XF86AudioRaiseVolume", "F7", "Super+F1", "F2"]);
});

// A + after the percentage means that a charger is in.
test.each([
  ["16 15 14 16 15 6 5 4 6 5", "15:low 5:critical"],
  ["4", ""],
  ["4 4 3 2", "3:critical"],
  ["50 50+ 51+ 51", "50+:plugged 51:unplugged"],
  ["16 15 15+ 15 14", "15:low 15+:plugged 15:low"],
  ["4+ 5+ 6+ 14+ 16+", ""],
  ["17+ 15+ 5+", "15+:low 5+:critical"],
  ["6 5 90 15", "5:critical 90:recovered 15:low"],
])("the battery at %s gives %j", (readings, expected) => {
  const alerts = new BatteryAlerts();
  const given = readings.split(" ").flatMap((reading) => {
    const alert = alerts.next({ percent: Number.parseInt(reading, 10), plugged: reading.endsWith("+") }, {});
    return alert ? `${reading}:${alert}` : [];
  });
  expect(given.join(" ")).toBe(expected);
});
