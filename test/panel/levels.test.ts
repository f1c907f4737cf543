// Controls, the battery and the clock, as they change.
import { expect, test } from "bun:test";
import { readFileSync, renameSync, symlinkSync } from "node:fs";
import { sessionBus } from "../support/bus.ts";
import { device } from "../support/keys.ts";
import { bareDesktop, drawn, panelFile, startPanel } from "../support/panel.ts";
import { asleep, OSD, procFile, until } from "../support/process.ts";
import { pulseAudio, SERVERS, volumesOf } from "../support/sound.ts";
import { user } from "../support/user.ts";

const bare = (name, more) => ({ name, icon: "none", ...more });
const texts = (...words) => ({ left: words.map((text) => (typeof text === "string" ? { text } : text)) });
const dimmed = (text) => ({ text, foreground: "#ffffffad" });
const hasCard = (picture) => picture.bounds().height > 500;

test.each(SERVERS)(
  "volume and mic follow %s through a restart; the wheel steps and a click mutes",
  async (_, serve) => {
    const { screen, me, shows, click } = await bareDesktop();
    const server = await serve(me);
    await me.shell("pactl set-sink-volume a 40%; pactl set-source-volume m 70%");
    const panel = startPanel(me, { left: [bare("volume"), bare("mic", { step: 10 })] });
    await shows(texts("40%", "70%"));
    await click(20, 15, 4);
    await screen.until(hasCard, "the card");
    await click(70, 15, 5);
    await shows(texts("45%", "60%"));
    expect(await volumesOf(me)).toEqual([45, 45]);
    await click(20, 15);
    await shows(texts(dimmed("45%"), "60%"));
    expect((await me.shell("pactl get-sink-mute a")).stdout).toBe("Mute: yes\n");
    await me.shell("pactl set-sink-volume b 25%; pactl set-default-sink b");
    await shows(texts("25%", "60%"));
    await server.stop("SIGTERM");
    await shows({});
    await serve(me);
    await me.shell(
      "pactl set-default-sink a; pactl set-sink-mute a 0; pactl set-sink-volume a 30%; pactl set-source-volume m 55%",
    );
    await shows(texts("30%", "55%"));
    await asleep(panel.pid);
    expect(panel.stderr).toBe("");
  },
);

test("a frozen sound server holds the panel up once and briefly, and a device may come later", async () => {
  const { me, shows } = await bareDesktop();
  const server = await pulseAudio(me);
  await me.shell("pactl set-sink-volume a 40%");
  process.kill(server.pid, "SIGSTOP");
  // At a key press's patience, these would outlast the wait for the picture.
  const volumes = Array.from({ length: 8 }, () => bare("volume"));
  const panel = startPanel(me, { left: [{ text: "up" }, ...volumes, bare("volume", { device: "headset" })] });
  await shows(texts("up"));
  process.kill(server.pid, "SIGCONT");
  const levels = volumes.map(() => "40%");
  await shows(texts("up", ...levels));
  await me.shell("pactl load-module module-null-sink sink_name=headset; pactl set-sink-volume headset 11%");
  await shows(texts("up", ...levels, "11%"));
  expect(panel.stderr.replace("osd panel: waiting for the sound server\n", "")).toBe(
    'osd panel: volume is empty: no device "headset"; choose from a, b\n',
  );
});

test("brightness follows its device, and draws its icon and track by the level", async () => {
  const { screen, me, shows, click } = await bareDesktop();
  const level = device(me, "backlight/panel", 50, 100);
  const left = [{ name: "brightness", track: 100, foreground: "#00ff00" }];
  const filled = (picture) => picture.crop({ x: 35, y: 14, width: 102, height: 1 }).count(0x00ff00);
  const panel = startPanel(me, { left });
  await screen.until((picture) => Math.abs(filled(picture) - 50) < 4);
  device(me, "backlight/panel", 20, 100);
  await screen.until((picture) => Math.abs(filled(picture) - 20) < 4);
  await click(20, 15, 4);
  await until(() => level() === 25);
  await screen.until(hasCard, "the card");
  await shows({ left });
  expect(panel.stderr).toBe("");
});

test("the wheel starts no process, so it works after the executable is gone", async () => {
  const { screen, me, shows, click } = await bareDesktop();
  const level = device(me, "backlight/panel", 50, 100);
  await me.shell(`cp ${OSD} bin/osd`);
  const panel = me.launch(["osd", "panel", "-c", panelFile(me, { left: [bare("brightness")] })]);
  await shows(texts("50%"));
  await me.shell("rm bin/osd");
  await click(20, 15, 4);
  await screen.until(hasCard, "the card");
  await shows(texts("55%"));
  // The page faults of the children that it has waited for.
  const childFaults = procFile(panel.pid, "stat").split(" ")[10];
  expect([level(), childFaults, me.processes().length, panel.stderr]).toEqual([55, "0", 1, ""]);
});

test("a control of the user's own follows its events, and one that hangs holds nothing up", async () => {
  const { me, shows, click } = await bareDesktop();
  const control = (name, get, more = "") =>
    `[[controls]]\nname = "${name}"\n${more}\n[[controls.backends]]\nget = ${get}\nset = ["put", "${name}", "{value}"]\n`;
  me.script("put", 'echo "$2" > "$1"');
  me.file(
    ".config/osd/config.toml",
    control("fan", '["cat", "fan"]', 'events = [{ command = ["sh", "-c", "exec cat <>events"] }]') +
      control("lamp", '["cat", "lamp"]') +
      control("stuck", '["sleep", "600"]', 'events = [{ command = ["yes"] }]'),
  );
  await me.shell("echo 30 > fan; echo 80 > lamp; mkfifo events");
  const panel = startPanel(me, { left: [{ name: "stuck" }, { name: "Fan" }, { name: "lamp" }] });
  await shows(texts("30%", "80%"));
  await me.shell("echo 60 > fan; echo > events");
  await shows(texts("60%", "80%"));
  await click(70, 15, 5);
  await shows(texts("60%", "75%"));
  expect(readFileSync(`${me.home}/lamp`, "utf8")).toBe("75\n");
  expect(me.processes(/^sleep/).length).toBeLessThan(2);
  await panel.stop();
  await until(() => me.processes(/^(sleep|yes|cat)/).length === 0);
});

test("a media player's title comes and goes with it, and a click pauses it", async () => {
  const { me, shows, click } = await bareDesktop();
  await sessionBus(me);
  const panel = startPanel(me, { left: [bare("media_player")] });
  await shows({});
  const quiet = ["--no-terminal", "--ao=null", "--vo=null", "--force-media-title=Tea & <Cake>"];
  const player = me.launch(["mpv", ...quiet, "av://lavfi:sine"]);
  await shows(texts("Tea & <Cake>"));
  await click(20, 15);
  await until(async () => (await me.shell("playerctl status")).stdout === "Paused\n");
  await player.stop();
  await shows({});
  expect(panel.stderr).toBe("");
});

test("the battery is all batteries as one, and nothing on a machine without", async () => {
  const { screen, me, shows } = await bareDesktop();
  const supply = (name, attributes) => {
    for (const [key, value] of Object.entries({ type: "Battery", ...attributes, uevent: "" }))
      me.file(`sys/class/power_supply/${name}/${key}`, `${value}\n`);
  };
  const left = [{ name: "battery" }];
  supply("AC", { type: "Mains" });
  supply("mouse", { scope: "Device", capacity: 5 });
  expect((await drawn(me, { left })).colors().size).toBe(1);
  supply("BAT0", { energy_full: 60e6, energy_now: 60e6, status: "Full" });
  supply("BAT1", { charge_full: 2e6, charge_now: 0, voltage_min_design: 10e6, status: "Discharging" });
  const wordsPart = { x: 30, y: 0, width: 100, height: 30 };
  const reads = async (text, more) => {
    const expected = (await drawn(me, { left: [{ text, icon: "battery", ...more }] })).crop(wordsPart);
    return screen.until((picture) => picture.crop(wordsPart).differences(expected) === 0, text);
  };
  startPanel(me, { left });
  await reads("75%");
  supply("BAT0", { energy_now: 8e6 });
  await reads("10%", { foreground: "#ff9f43" });
  supply("BAT0", { energy_now: 60e6 });
  supply("BAT1", { charge_now: 2e6, status: "Charging" });
  await shows({ left: [{ text: "100%", icon: "battery_charging" }] });
});

test("the clock follows a change of zone at once, and turns with the second", async () => {
  const { screen, me, shows } = await bareDesktop();
  const setZone = (zone) => {
    symlinkSync(`/usr/share/zoneinfo/${zone}`, `${me.home}/next`);
    renameSync(`${me.home}/next`, `${me.home}/localtime`);
  };
  setZone("Asia/Tokyo");
  const env = { TZ: `:${me.home}/localtime` };
  const zoned = startPanel(me, { left: [{ name: "clock", format: "%Z %z" }] }, { env });
  await shows(texts("JST +0900"));
  setZone("Asia/Kolkata");
  await shows(texts("IST +0530"));
  await asleep(zoned.pid);
  await zoned.stop();
  // Its colour spells the second.
  const format = '<span foreground="#0000%S">██</span>';
  startPanel(me, { left: [{ name: "clock", format, markup: true }] });
  const seen = new Set();
  await screen.until((picture) => {
    const [pixel, now] = [picture.at(14, 15), new Date().getSeconds()];
    if (pixel < 0x60 && Number(pixel.toString(16)) === now) seen.add(now);
    return seen.size >= 2;
  });
});

test.each([
  [{ name: "clock" }, "+%H:%M"],
  [{ name: "time", component_options: { format: "dd.MM.yyyy HH:mm" } }, "+%d.%m.%Y %H:%M"],
  [{ name: "clock", format: "EEE d MMM at h:mm a" }, "+%a %-d %b at %-I:%M %p"],
  [{ name: "clock", format: "%a %-d %b, week %V, %l %p" }, "+%a %-d %b, week %V, %l %p"],
])("the clock %j agrees with date", async (clock, format) => {
  const me = user({ TZ: "Pacific/Chatham" });
  await until(async () => {
    const text = (await me.shell(`date '${format}'`)).stdout.trim();
    return (await drawn(me, { left: [clock] })).differences(await drawn(me, texts(text))) === 0;
  });
});
