// Which screen a brightness key reaches. sysfs is made up, and ddcutil is a stand-in that numbers monitors as it does.
import { expect, test } from "bun:test";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { Connection } from "../../lib/display/x11/connection.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device, keyboard } from "../support/keys.ts";
import { defer } from "../support/process.ts";
import { only } from "../support/sound.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { xvfb } from "../support/xvfb.ts";

const edid = (serial) => Buffer.alloc(128, serial);

/** A laptop's panel, which ddcutil cannot work, and monitors by their bus. One sleeps while a file `asleepBUS` exists. */
function monitors(me, connectors, said = connectors) {
  for (const [bus, name] of Object.entries(connectors)) {
    const folder = `sys/class/drm/card1-${name}`;
    me.file(`${folder}/status`, "connected\n");
    me.file(`${folder}/edid`, edid(Number(bus)));
    if (name.startsWith("DP")) me.file(`${folder}/i2c-${bus}/name`, "AUX\n");
    else symlinkSync(`../../i2c-${bus}`, `${me.home}/${folder}/ddc`);
    me.file(`bus${bus}`, "50");
  }
  const entries = Object.entries(said).map(([bus, name]) => `entry ${bus} ${name}`);
  me.file("asleep1", "");
  me.script(
    "ddcutil",
    `cd ${me.home}; echo "$*" >> calls; n=0
    entry() {
      if [ -e asleep$1 ]; then echo "Invalid display"; else n=$((n + 1)); echo "Display $n"; fi
      printf '   I2C bus:          /dev/i2c-%s\\n   DRM connector:    card1-%s\\n   Monitor:          ACM:Acme %s:1\\n\\n' $1 $2 $1
    }
    [ "$1" = --bus ] && bus=$2 && shift 2
    [ -e asleep$bus ] && echo "DDC communication failed" >&2 && exit 1
    case "$*" in
      "detect --brief") entry 1 eDP-1; ${entries.join("; ")} ;;
      "--brief getvcp 10") echo "VCP 10 C $(/bin/cat bus$bus) 100" ;;
      "setvcp 10 "*) echo $3 > bus$bus ;;
      *) exit 1 ;;
    esac`,
  );
  return () => Object.keys(connectors).map((bus) => Number(readFileSync(`${me.home}/bus${bus}`)));
}

const detections = (me) => readFileSync(`${me.home}/calls`, "utf8").match(/detect/g).length;

test("ddcutil is used where there is no backlight, or when a monitor is named", async () => {
  const me = user();
  const levels = monitors(me, { 4: "DP-1", 5: "HDMI-A-1" });
  const { run, press } = await keyboard(me, only(me));
  expect([await press("brightness_up"), levels()]).toEqual(["55 brightness", [55, 50]]);
  const panel = device(me, "backlight/panel", 50, 100);
  expect([await press("brightness_down"), panel()]).toEqual(["45 brightness", 45]);
  for (const name of ["HDMI-A-1", "acme 5", "ddcutil:2", "eDP-1"]) await press("brightness_down", "--device", name);
  expect([levels(), panel(), detections(me)]).toEqual([[55, 35], 40, 1]);
  expectOneLine(await run("brightness_up", "--device=VGA-9"), /choose from panel, DP-1, HDMI-A-1$/m);
});

test("a monitor keeps its name while another falls asleep and wakes", async () => {
  const me = user();
  const levels = monitors(me, { 4: "DP-1", 5: "DP-2", 6: "DP-3" });
  const { run, press } = await keyboard(me, only(me));
  await press("brightness_up", "--device=DP-2");
  const asleep = me.file("asleep4", "");
  await press("brightness_up", "--device=DP-2");
  expectOneLine(await run("brightness_up", "--device=DP-1"), /DP-1 does not answer: .*DDC communication failed/);
  await press("brightness_up", "--device=DP-2");
  rmSync(asleep);
  for (const name of ["DP-2", "DP-1"]) await press("brightness_up", `--device=${name}`);
  expect(levels()).toEqual([55, 70, 50]);
});

test("the kernel decides whose bus it is, also after a monitor has moved to another", async () => {
  const me = user();
  const levels = monitors(me, { 4: "DP-1", 5: "HDMI-A-1" }, { 4: "HDMI-A-1", 5: "DP-1" });
  const { press } = await keyboard(me, only(me));
  await press("brightness_up", "--device=HDMI-A-1");
  expect(levels()).toEqual([50, 55]);
  rmSync(`${me.home}/sys/class/drm`, { recursive: true });
  const moved = monitors(me, { 5: "DP-1", 9: "HDMI-A-1" });
  await press("brightness_up", "--device=HDMI-A-1");
  expect(moved()).toEqual([50, 55]);
});

test("--device all moves each screen once, from its own level", async () => {
  const me = user();
  const levels = monitors(me, { 4: "DP-1", 5: "DP-2", 6: "DP-3" });
  me.file("asleep5", "");
  const lit = { type: "raw", "device/enabled": "enabled", "device/status": "connected" };
  const lights = [
    device(me, "backlight/acpi_video0", 20, 100, { type: "firmware" }),
    device(me, "backlight/intel_backlight", 20, 100, lit),
    device(me, "backlight/appletb_backlight", 20, 100, { type: "raw" }),
    device(me, "backlight/ddcci6", 80, 100, { type: "raw" }),
  ];
  expect(await (await keyboard(me, only(me))).press("brightness_up", "--device=all")).toBe("25 brightness");
  expect([lights.map((raw) => raw()), levels()]).toEqual([
    [25, 20, 20, 85],
    [55, 50, 50],
  ]);
});

/** Gives the X server's only output an EDID, as a driver does. */
function publishEdid(screen, bytes) {
  const [GET_MONITORS, CHANGE_OUTPUT_PROPERTY, INTEGER] = [42, 13, 19];
  const before = process.env.XAUTHORITY;
  process.env.XAUTHORITY = screen.env.XAUTHORITY ?? "";
  const x = new Connection(screen.env.DISPLAY, () => undefined);
  process.env.XAUTHORITY = before ?? "";
  defer(() => x.channel.close());
  const { root } = x.greet();
  const [{ opcode }, name] = [x.extension("RANDR")(), x.atom("EDID")()];
  x.sendRaw(opcode, GET_MONITORS, [root, 1]);
  const output = x.reply((reply) => reply.readUInt32LE(32 + 24))();
  x.sendRaw(opcode, CHANGE_OUTPUT_PROPERTY, [output, name, INTEGER, 8, bytes.length], bytes.length).set(bytes);
  x.fence()();
}

test("--device active is the monitor with the focus, by its name or its EDID", async () => {
  const screen = await xvfb();
  const me = user(screen.env);
  const levels = monitors(me, { 4: "DP-1", 5: "HDMI-A-1" });
  const panel = device(me, "backlight/panel", 45, 100);
  const env = only(me);
  const press = async () =>
    expectSuccess(await me.run(["brt", "brightness_up", "--device=active", "--png=card.png"], { env }));
  await press();
  expect([panel(), levels()]).toEqual([50, [50, 50]]);
  await me.shell("xrandr --setmonitor eDP1 640/1x720/1+0+0 none; xrandr --setmonitor HDMI-1 640/1x720/1+640+0 none");
  await me.shell("xdotool mousemove 100 100");
  await press();
  expect([panel(), levels()]).toEqual([55, [50, 50]]);
  await me.shell("xdotool mousemove 900 100");
  await press();
  expect([panel(), levels()]).toEqual([55, [50, 55]]);
  // NVIDIA's driver has numbers of its own.
  await me.shell("xrandr --delmonitor eDP1; xrandr --delmonitor HDMI-1; xrandr --setmonitor DP-0 auto screen");
  publishEdid(screen, edid(4));
  await press();
  expect([panel(), levels()]).toEqual([55, [55, 55]]);
});

test("--device active under sway goes by the output's name", async () => {
  const me = user((await sway()).env);
  const levels = monitors(me, { 4: "DP-1", 5: "HEADLESS-1" });
  expectSuccess(await me.run(["brt", "brightness_up", "--device=active"]));
  expect(levels()).toEqual([50, 55]);
});
