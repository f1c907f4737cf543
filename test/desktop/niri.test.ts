// niri does not run here. The stand-in follows the types in its niri-ipc crate.
import { expect, test } from "bun:test";
import { GREEN, middle, RED, shows, startPanel } from "../support/panel.ts";
import { asleep, scratch, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { call, follow, marks, serve, WORKSPACES } from "./support.ts";

const workspace = (id, idx, output, more) => ({
  ...{ id, idx, name: null, output, is_urgent: false, is_active: false, is_focused: false, active_window_id: null },
  ...more,
});
const window = (id, title, is_focused) => ({ id, title, app_id: "foot", pid: 1, workspace_id: 5, is_focused });
const LAYOUTS = ["English (US)", "German"];

function niri() {
  const path = `${scratch()}/niri.wayland-1.1.sock`;
  const streams = new Set();
  const line = (message) => `${JSON.stringify(message)}\n`;
  const fake = {
    env: { NIRI_SOCKET: path },
    actions: [],
    // niri keeps them in a hash map, so they come in any order.
    workspaces: [
      workspace(7, 3, "HEADLESS-1"),
      workspace(9, 1, "DP-2", { is_active: true, name: "chat" }),
      workspace(5, 1, "HEADLESS-1", { is_active: true, is_focused: true, active_window_id: 1 }),
      workspace(6, 2, "HEADLESS-1", { active_window_id: 2 }),
    ],
    windows: [window(1, "One, two & <b>three</b>", true), window(2, null, false)],
    write: (bytes) => streams.forEach((stream) => void stream.write(bytes)),
    emit: (...events) => fake.write(events.map(line).join("")),
    drop: () => streams.forEach((stream) => void stream.end()),
  };
  serve(path, {
    close: (socket) => streams.delete(socket),
    data(socket, bytes) {
      const request = JSON.parse(bytes.toString());
      if (request.Action) fake.actions.push(request.Action);
      socket.write(line({ Ok: request === "FocusedOutput" ? { FocusedOutput: { name: "DP-2" } } : "Handled" }));
      if (request !== "EventStream") return;
      streams.add(socket);
      socket.write(line({ WorkspacesChanged: { workspaces: fake.workspaces } }));
      socket.write(line({ WindowsChanged: { windows: fake.windows } }));
      socket.write(line({ KeyboardLayoutsChanged: { keyboard_layouts: { names: LAYOUTS, current_idx: 0 } } }));
      socket.write(line({ OverviewOpenedOrClosed: { is_open: false } }));
    },
  });
  return fake;
}

test("the panel shows its monitor's workspaces, and a click or the wheel asks for one by id", async () => {
  const [screen, compositor] = [await sway(), niri()];
  const mouse = await screen.mouse();
  const me = user({ ...screen.env, ...compositor.env });
  const panel = startPanel(me, { left: [WORKSPACES] });
  const first = (await screen.until((picture) => picture.bounds(GREEN))).bounds(GREEN);
  compositor.emit(
    { WorkspaceActivated: { id: 6, focused: true } },
    { WorkspaceUrgencyChanged: { id: 5, urgent: true } },
  );
  await screen.until((picture) => picture.bounds(RED)?.x === first.x && picture.bounds(GREEN)?.x > first.x);
  await mouse.move(...middle(first));
  mouse.click();
  await until(() => compositor.actions.length === 1);
  mouse.wheel(1);
  await until(() => compositor.actions.length === 2);
  expect(compositor.actions).toEqual([5, 7].map((Id) => ({ FocusWorkspace: { reference: { Id } } })));
  await panel.stop();
  await mouse.move(600, 400);
  const titled = startPanel(me, { left: [{ name: "title" }] });
  await shows(screen, me, { left: [{ text: "One, two & <b>three</b>" }] });
  await asleep(titled.pid);
  expect(panel.stderr + titled.stderr).toBe("");
});

test("it follows the stream, skips what it does not know, and starts afresh after a lost connection", async () => {
  const compositor = niri();
  const me = user(compositor.env);
  const desktop = follow(me, "followWorkspaces", "followTitle", "followLayout", "followMode");
  await desktop.is("followWorkspaces", "chat+ 1* 2 3", marks);
  await desktop.is("followWorkspaces", [true, false, false, true], (all) => all.map(({ empty }) => empty));
  await desktop.is("followTitle", "One, two & <b>three</b>");
  await desktop.is("followLayout", { name: "English (US)", count: 2, cause: "initial" });
  await desktop.is("followMode", "niri does not report binding modes");
  compositor.write('not JSON\n{"FromTheFuture":{"id":1}}\n\n');
  compositor.emit({ KeyboardLayoutSwitched: { idx: 1 } }, { WorkspaceActivated: { id: 9, focused: true } });
  await desktop.is("followLayout", { name: "German", count: 2, cause: "switch" });
  await desktop.is("followWorkspaces", "chat* 1+ 2 3", marks);
  compositor.emit({ WindowFocusChanged: { id: 2 } }, { KeyboardLayoutSwitched: { idx: 0 } });
  await desktop.is("followLayout", { name: "English (US)", count: 2, cause: "focus" });
  await desktop.is("followTitle", "");
  compositor.write(
    Buffer.from(
      `${JSON.stringify({ WindowOpenedOrChanged: { window: window(3, "caf\xe9\nbar", true) } })}\n`,
      "latin1",
    ),
  );
  await desktop.is("followTitle", "café\nbar");
  compositor.emit({ WindowClosed: { id: 3 } });
  await desktop.is("followTitle", "");
  Object.assign(compositor, { workspaces: [workspace(1, 1, "DP-2")], windows: [window(4, "Later", true)] }).drop();
  await desktop.is("followWorkspaces", "1", marks);
  await desktop.is("followTitle", "Later");
  expect([await call(me, "focusedMonitor"), await call(me, "nextLayout")]).toEqual(["DP-2", null]);
  expect(compositor.actions).toEqual([{ SwitchLayout: { layout: "Next" } }]);
});
