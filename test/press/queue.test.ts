// Presses that overlap: their order, folding, and a key that is really held down.
import { expect, test } from "bun:test";
import { readFileSync } from "node:fs";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device, keyboard, preset, queued } from "../support/keys.ts";
import { must, OSD, procFile, start, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { i3 } from "../support/x11-desktop.ts";
import { xvfb } from "../support/xvfb.ts";

/** A control named knob, kept in a file. Its `set` goes on only while the file `open` exists. */
function knob(me, start, set = 'echo "$1" >> sets; while [ ! -e open ]; do sleep 0.02; done; echo "$1" > level') {
  me.file("level", `${start}\n`);
  me.file("sets", "");
  me.script("knob", set);
  const backend = 'get = ["cat", "level"]\nset = ["knob", "{value}"]';
  return `[[controls]]\nname = "knob"\n[[controls.backends]]\n${backend}\n`;
}

const lines = (me, name) => readFileSync(`${me.home}/${name}`, "utf8").split("\n").filter(Boolean);

/** Starts each press once the one before it is in the queue. */
async function inLine(me, ...presses) {
  const started = [];
  for (const words of presses) {
    const before = queued(me);
    started.push(me.start(["brt", ...words.split(" ")]));
    await until(
      () => queued(me) > before,
      () => `${words} to queue: ${started.at(-1).stderr}`,
    );
  }
  return started;
}

test("steps that wait are made as one change, in their order", async () => {
  const me = user((await xvfb()).env);
  me.file(".config/osd/config.toml", knob(me, 90));
  const first = me.start(["brt", "knob_up"]);
  await until(() => lines(me, "sets").length);
  const rest = [];
  for (const words of ["knob_up", "knob_up", "knob_up", "knob_down --step=30", "knob_up --step=1"]) {
    rest.push(me.start(["brt", ...words.split(" ")]));
    await until(() => procFile(rest.at(-1).pid, "wchan").includes("poll"), "the press to wait");
  }
  // The daemon has read every earlier request once it has answered a later one.
  await me.run(["brt", "nonsense"]);
  me.file("open", "");
  for (const each of [first, ...rest]) expectSuccess(await each.done);
  expect([lines(me, "sets"), queued(me)]).toEqual([["95", "71"], 0]);
});

test("with no daemon, a press that is killed, in its turn or waiting, takes no other with it", async () => {
  const me = user();
  me.file(".config/osd/config.toml", knob(me, 10));
  await keyboard(me);
  const [first] = await inLine(me, "knob_up");
  await until(() => lines(me, "sets").length);
  const [second, third] = await inLine(me, "knob_up --step=20", "knob_up --step=1");
  await second.stop();
  await first.stop();
  await until(() => lines(me, "sets").length === 2);
  me.file("open", "");
  expectSuccess(await third.done);
  expect([lines(me, "level"), queued(me)]).toEqual([["11"], 0]);
});

test("a user's command runs once a press and in order, and holds up nothing else", async () => {
  const me = user();
  me.script("step", 'while [ ! -e open ]; do sleep 0.02; done; echo "$1" >> ran; echo "$1%"');
  const names = ["zero", "one", "two", "three", "four", "five", "six"];
  const steps = names.map((name, index) => preset(name, "sh", ["-c", `step ${index}`], "timeout = 100000"));
  me.file(".config/osd/config.toml", steps.join("") + preset("other", "sh", ["-c", "echo 99%"]));
  device(me, "backlight/panel", 50, 100);
  const { press, sent } = await keyboard(me);
  const presses = await inLine(me, ...names, "six");
  expect([await press("brightness_up"), await press("other")]).toEqual(["55 brightness", "99"]);
  me.file("open", "");
  for (const each of presses) expectSuccess(await each.done);
  expect([lines(me, "ran").join(""), sent().replaceAll("\n", "")]).toEqual(["01234566", "01234566"]);
});

test("a mixer that applies a change late loses no step, and the card is right", async () => {
  const me = user();
  me.file(".config/osd/config.toml", knob(me, 15, '(sleep 0.1; echo "$1" > next; mv next level) >/dev/null 2>&1 &'));
  const { press } = await keyboard(me);
  for (const shown of ["20", "25", "30", "35"]) expect(await press("knob_up")).toBe(shown);
});

test("a failing command fails where SIGCHLD is ignored too", async () => {
  const me = user();
  me.file(".config/osd/config.toml", preset("bad", "sh", ["-c", "echo 5%; exit 3"]));
  await keyboard(me);
  expectOneLine(await me.shell(`env --ignore-signal=CHLD ${OSD} brt bad`), /status 3/);
});

const HOLDERS = {
  async i3(binding) {
    const screen = await xvfb();
    await i3(screen, { config: binding });
    await screen.tool("xset", "r", "rate", "100", "25");
    const hold = async (enough) => {
      await screen.tool("xdotool", "keydown", "XF86AudioRaiseVolume");
      await until(enough, "the key to repeat", 60_000);
      await screen.tool("xdotool", "keyup", "XF86AudioRaiseVolume");
    };
    return { screen, hold };
  },
  async sway(binding) {
    const screen = await sway();
    await screen.command(`input * repeat_delay 100; input * repeat_rate 25; ${binding}`);
    const hold = async (enough) => {
      // The key comes up when its keyboard goes away.
      const keys = start(["wtype", "-s", "200", "-P", "XF86AudioRaiseVolume", "-s", "60000"], { env: screen.toolEnv });
      await until(enough, "the key to repeat", 60_000);
      await keys.stop("SIGTERM");
    };
    return { screen, hold };
  },
};

test.each(Object.entries(HOLDERS))(
  "under %s a held key's every repeat counts, on a slow device too",
  async (_, desktop) => {
    const me = user();
    me.file(".config/osd/config.toml", knob(me, 0, 'echo "$1" >> sets; sleep 0.3; echo "$1" > level'));
    me.file("presses", "");
    // sway runs as another user, so the binding only asks this shell for a press.
    await must(["mkfifo", "-m", "666", `${me.home}/key`]);
    const { screen, hold } = await desktop(`bindsym XF86AudioRaiseVolume exec --no-startup-id echo > ${me.home}/key`);
    const loop = `while read line; do echo x >> presses; ${OSD} brt knob_up --step 1 || echo failed >> presses & done <> key`;
    me.launch(["sh", "-c", loop], { env: screen.env });
    await hold(() => lines(me, "presses").length >= 25);
    await screen.shown();
    await until(
      () =>
        me.processes(/ brt knob_up --step 1 $/).length === 0 &&
        lines(me, "level")[0] === `${Math.min(100, lines(me, "presses").length)}`,
      () => `${lines(me, "presses").length} steps, not ${lines(me, "level")}`,
    );
    expect(lines(me, "presses")).not.toContain("failed");
    expect(lines(me, "sets").length).toBeLessThan(lines(me, "presses").length / 2);
  },
);
