// The panel as a process: one of each, refreshes, and components that fail.
import { expect, test } from "bun:test";
import { PLAIN } from "../../lib/panel/component-settings.ts";
import { RunningComponents } from "../../lib/panel/running.ts";
import { after } from "../../lib/system/loop.ts";
import { daemonDesktop } from "../support/daemon.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { BLUE, bareDesktop, clickOn, GREEN, middle, panelFile, shows, startPanel } from "../support/panel.ts";
import { showsValue } from "../support/probe-style.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";

const texts = (...words) => ({ left: words.map((text) => ({ text })) });
const HOUR = 3_600_000;

test("the same panel started three times is one, and other files and monitors run beside it", async () => {
  const { screen, me } = await bareDesktop();
  await screen.split();
  const usual = panelFile(me, { background: "#0000ff" }, ".config/osd/panel.yml");
  const same = [["panel"], ["panel"], ["panel", "-c", usual]].map((words) => me.start(words));
  const running = () => same.filter(({ status }) => status === undefined);
  await until(() => running().length === 1);
  for (const { status, stderr } of same)
    expect(stderr).toBe(status === undefined ? "" : "osd panel: this panel is already running\n");
  expect(same.map(({ status }) => status).sort()).toEqual([0, 0, undefined]);
  const lower = panelFile(me, { position: "bottom", background: "#00ff00" }, "lower.yml");
  for (const monitor of ["LEFT", "RIGHT"]) me.start(["panel", "-c", lower, "--monitor", monitor]);
  await screen.until((picture) => picture.bounds(GREEN)?.width === 1280 && picture.bounds(BLUE)?.width === 1280);

  // As a launch script does it: the new one finds the old one's socket still open.
  const [old] = running();
  old.kill("SIGSTOP");
  const next = me.start(["panel"]);
  await asleep(next.pid);
  await old.stop();
  panelFile(me, { background: "#ff0000" }, ".config/osd/panel.yml");
  await screen.until((picture) => picture.bounds(0xff0000));
  expect(next.stderr).toBe("");
});

test("beside a daemon the panel is one too, and the daemon's card shows its clicks", async () => {
  const { screen, me, level, runs } = await daemonDesktop();
  const left = [{ name: "brightness", icon: "none", step: 10 }];
  panelFile(me, { left }, ".config/osd/panel.yml");
  const alone = me.start(["panel"]);
  await shows(screen, me, texts("50%"));
  const daemon = me.start(["daemon", "--panel"]);
  await until(() => daemon.stderr.includes("already running"));
  await clickOn(screen)(20, 15, 4);
  await shows(screen, me, texts("60%"));
  await alone.stop();
  await showsValue(screen, 60);

  me.start(["daemon", "--panel"]);
  await runs("panel");
  expect((await me.run(["panel"])).stderr).toBe("osd panel: this panel is already running\n");
  await shows(screen, me, texts("60%"));
  await clickOn(screen)(20, 15, 5);
  await until(() => level() === 50);
  expectSuccess(await me.run(["panel", "--refresh", "brightness"]));
});

test("stopping the daemon takes the panel and its programs away, and frees its place", async () => {
  const { screen, me, shows } = await bareDesktop();
  panelFile(
    me,
    { left: [{ command: ["sh", "-c", "echo up; exec sleep 600"] }, { name: "mode" }] },
    ".config/osd/panel.yml",
  );
  const daemon = me.start(["daemon", "--panel"]);
  await shows(texts("up"));
  expectSuccess(await me.run(["daemon", "--stop"]));
  expectSuccess(await daemon.done);
  await screen.cleared();
  await until(() => me.processes().length === 0);
  me.start(["panel"]);
  await shows(texts("up"));
});

test("a command runs again after its own click, and when it is asked for by name", async () => {
  const { me, shows, click } = await bareDesktop();
  expectOneLine(await me.run(["panel", "--refresh", "mail"]), /no panel is running/);
  me.script("count", "cat number");
  me.file("number", "1");
  const slowly = { on_click: ["sh", "-c", "sleep 0.2; echo 2 > number"] };
  const left = [
    { name: "Mail", command: ["cat", "number"], interval: HOUR, ...slowly },
    { command: [`${me.home}/bin/count`] },
  ];
  const panel = startPanel(me, { left });
  await shows(texts("1", "1"));
  await click(...middle({ x: 0, y: 0, width: 20, height: 30 }));
  await shows(texts("2", "1"));
  me.file("number", "3");
  expectSuccess(await me.run(["panel", "--refresh", "count"], { env: { DISPLAY: "" } }));
  await shows(texts("2", "3"));
  me.file("number", "");
  for (const name of ["mail", "count"]) expectSuccess(await me.run(["panel", "--refresh", name]));
  await shows({});
  expectOneLine(await me.run(["panel", "--refresh", "mial"]), /no component "mial"; did you mean "mail"/);
  expect(panel.stderr).toBe("");
});

test("a refresh during a run is not lost", async () => {
  const { me, shows } = await bareDesktop();
  await me.shell("mkfifo gate; echo old > word");
  me.script("slow", "cat word; test -e opened || cat gate");
  startPanel(me, { left: [{ command: ["slow"], interval: HOUR }] });
  await until(() => me.processes(/^cat gate/).length);
  me.file("word", "new");
  expectSuccess(await me.run(["panel", "--refresh", "slow"]));
  await me.shell("touch opened; : > gate");
  await shows(texts("new"));
});

test("an exception in a component is reported and stops only that one, wherever it is thrown", async () => {
  const fail = () => {
    throw new TypeError("a bug");
  };
  const showing = (host, cell) => host.show(() => [{ text: "fine", ...cell }]);
  let [ticks, stops] = [0, 0];
  const starts = {
    start: fail,
    timer: () => after(0, fail),
    tick: (_, host) => host.every(100, fail),
    draw: (_, host) => host.show(fail),
    click(_, host) {
      showing(host, { onClick: async () => fail() });
      return () => stops++;
    },
    sound: (_, host) => host.every(100, () => showing(host, { text: `${++ticks}` })),
  };
  const warnings = [];
  const components = new RunningComponents({ warn: (line) => warnings.push(line), onChange: () => undefined });
  const kinds = {
    load: { load: async () => fail() },
    ...Object.fromEntries(Object.entries(starts).map(([name, start]) => [name, { start }])),
  };
  components.apply(Object.entries(kinds).map(([name, kind]) => ({ name, kind, options: {}, common: PLAIN })));
  try {
    const clickable = components.all.at(-2);
    clickable.click(clickable.cells({})[0], { button: 1 });
    const shown = () => components.all.map((running) => running.cells({})[0]?.text);
    await until(() => shown() && warnings.length === 6 && ticks > 2);
    const failed = Object.keys(kinds).slice(0, -1);
    expect(shown()).toEqual([...failed, `${ticks}`]);
    expect(warnings.sort()).toEqual(failed.map((name) => `${name} has stopped: a bug`).sort());
    expect(stops).toBe(1);
  } finally {
    components.stop();
  }
});

test.each([
  ["tray", 0, /unknown component "tray"; give it a "command".* cpu, memory/],
  ["pulseaudio#out", 0, /here it is called "volume"/],
  ["sway/workspaces", 0, /here it is called "workspaces"/],
  ["custom/clock", 0, /give it a "command"/],
  ["memroy", 1, /did you mean "memory"/],
  ['cpu, format: "{usage}%"', 1, /unknown field "\{usage\}"; use \{percent\}, \{load\}/],
  ["disk, path: home", 1, /path must be a path that starts with/],
])("the check of name: %s says what to use", async (name, status, advice) => {
  const me = user();
  const result = await me.run(["config", "check", me.file("panel.yml", `left:\n  - { name: ${name} }`)]);
  expect(result.stderr).toMatch(/^\S*panel.yml:2: [^\n]+\n$/);
  expect(result.stderr).toMatch(advice);
  expect(Math.sign(result.status)).toBe(status);
});
