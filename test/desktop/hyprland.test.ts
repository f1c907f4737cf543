// Hyprland needs a graphics device, so a stand-in replays what the real one sent.
import { expect, test } from "bun:test";
import { mkdirSync, readFileSync } from "node:fs";
import { GREEN, middle, RED, shows, startPanel } from "../support/panel.ts";
import { asleep, BUN, ROOT, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { call, follow, marks, serve, WORKSPACES } from "./support.ts";

const RECORDING = readFileSync(`${import.meta.dir}/hyprland-0.55.txt`, "utf8").split("\n");

/** Before 0.55 there is no `status`, and the config is in hyprlang. */
function hyprland(me, language = "lua") {
  const folder = `${me.env.XDG_RUNTIME_DIR}/hypr/signature`;
  mkdirSync(folder, { recursive: true });
  me.env.HYPRLAND_INSTANCE_SIGNATURE = "signature";
  const [lines, listeners] = [[...RECORDING], new Set()];
  const fake = {
    replies: new Map(),
    requests: [],
    commands: () => fake.requests.filter((request) => !/^(j\/|submap$)/.test(request)),
    emit: (bytes) => [...listeners].map((listener) => listener.write(bytes)),
    drop: () => [...listeners].map((listener) => listener.end()),
    /** Replays up to the end of a step. */
    play(step) {
      for (const line of lines.splice(0, lines.indexOf(`STEP ${step}`) + 1)) {
        const [, request, reply] = /^REPLY (\S+) (.*)/s.exec(line) ?? [];
        if (request && (language === "lua" || request !== "j/status")) fake.replies.set(request, reply);
        if (line.startsWith("EVENT ")) fake.emit(`${line.slice(6)}\n`);
      }
    },
  };
  serve(`${folder}/.socket2.sock`, { open: (each) => listeners.add(each), close: (each) => listeners.delete(each) });
  serve(`${folder}/.socket.sock`, {
    data(socket, bytes) {
      const request = bytes.toString();
      fake.requests.push(request);
      socket.end(fake.replies.get(request) ?? (request.startsWith("j/") ? "unknown request" : "ok"));
    },
  });
  fake.play("first");
  return fake;
}

test.each([
  [
    "lua",
    [
      'hl.dsp.focus({ workspace = "1" })',
      'hl.dsp.workspace.toggle_special("magic")',
      'hl.dsp.focus({ workspace = "name:a \\034b\\034" })',
    ],
  ],
  ["hyprlang", ["workspace 1", "togglespecialworkspace magic", 'workspace name:a "b"']],
])("with a config in %s, clicks and the wheel switch workspaces", async (language, dispatches) => {
  const screen = await sway();
  const [me, mouse] = [user(screen.env), await screen.mouse()];
  const compositor = hyprland(me, language);
  const panel = startPanel(me, { left: [WORKSPACES] });
  const focusedPast = async (x) => (await screen.until((picture) => picture.bounds(GREEN)?.x > x)).bounds(GREEN);
  const sent = (count) =>
    until(
      () => compositor.commands().length === count,
      () => `${count} commands, not ${compositor.commands()}`,
    );
  const first = await focusedPast(-1);
  compositor.play("second");
  const second = await focusedPast(first.x);
  await mouse.move(...middle(first));
  mouse.click();
  await sent(1);
  compositor.play("urgent");
  await screen.until((picture) => picture.bounds(RED)?.x === first.x);
  const named = await focusedPast(second.x);
  compositor.play("special");
  await mouse.move(...middle(await focusedPast(named.x)));
  mouse.click();
  await sent(2);
  compositor.play("wheel-2");
  await screen.until((picture) => !picture.bounds(RED));
  mouse.wheel(1);
  await sent(3);
  expect(compositor.commands()).toEqual(dispatches.map((each) => `dispatch ${each}`));
  await asleep(panel.pid);
  expect([panel.stderr, me.processes().length]).toEqual(["", 1]);
});

test("workspaces, the title, the layout and the submap follow the recording", async () => {
  const me = user();
  const compositor = hyprland(me);
  const desktop = follow(me, "followWorkspaces", "followTitle", "followLayout", "followMode");
  await desktop.is("followLayout", { name: "English (US, intl., with dead keys)", count: 2, cause: "initial" });
  for (const [step, workspaces, title] of [
    ["first", "1*", "One, two & <b>three</b>"],
    ["second", "1 2*", "Привет >> мир"],
    ["urgent", '1! 2 a "b"*', "Named"],
    ["special", '1! 2 a "b"+ magic*', "Scratch"],
    ["click-1", '1+ 2 a "b" magic*', "Scratch"],
    ["wheel-2", '1 2+ a "b" magic*', "Scratch"],
  ]) {
    compositor.play(step);
    await desktop.is("followWorkspaces", workspaces, marks);
    await desktop.is("followTitle", title);
  }
  await asleep(desktop.pid);
  compositor.emit("activelayout>>hl-virtual-keyboard,none\nactivelayout>>a-new-keyboard,French\n");
  compositor.play("submap");
  await desktop.is("followMode", { name: "resize", markup: false });
  expect(desktop.all("followLayout").slice(1)).toEqual([{ name: "German", count: 2, cause: "switch" }]);
  compositor.emit("activewindowv2>>1234\nactivelayout>>at-translated-set-2-keyboard,English (US, intl.)\n");
  await desktop.is("followLayout", { name: "English (US, intl.)", count: 2, cause: "focus" });
  compositor.play("monitor");
  await desktop.is("followMode", { name: "", markup: false });
  const monitorsOf = (all) => all.map(({ monitor }) => monitor[0]).join("");
  await desktop.is("followWorkspaces", "VVHVV", monitorsOf);
  expect([await call(me, "focusedMonitor"), await call(me, "nextLayout")]).toEqual(["Virtual-1", null]);
  expect(compositor.commands()).toEqual(["switchxkblayout all next"]);
});

test("an odd title stays text, a flood costs few requests, and a dropped connection brings a fresh state", async () => {
  const screen = await sway();
  const me = user({ ...screen.env, LANG: "C.UTF-8" });
  const compositor = hyprland(me);
  const titled = (text) => shows(screen, me, { left: [{ text }] });
  const panel = startPanel(me, { left: [{ name: "title" }] });
  await titled("One, two & <b>three</b>");
  compositor.replies.set("j/activewindow", Buffer.from('{"title": "caf\xe9,\\n<i>x"}', "latin1"));
  compositor.emit(Buffer.from(`fromthefuture>>1\n\xff\n${"activewindow>>a,caf\xe9\n".repeat(1000)}`, "latin1"));
  await titled("café,\n<i>x");
  expect(compositor.requests.length).toBeLessThan(50);
  compositor.drop();
  compositor.play("second");
  await titled("Привет >> мир");
  expect(panel.stderr).toBe("");
});

test("no other desktop's source is loaded", async () => {
  const me = user();
  hyprland(me);
  const script = `import { focusedMonitor } from "${ROOT}/lib/desktop/window-manager.ts";
await focusedMonitor(undefined);
console.log(Object.keys(require.cache).join().match(/\\w+(?=\\/source\\.ts)/g).join());`;
  expect((await me.launch([BUN, "-e", script], { input: "" }).done).stdout).toBe("hyprland\n");
});
