// Compositors with no control socket. The workspace events are those that labwc 0.8.3 sent.
import { expect, test } from "bun:test";
import { GREEN, middle, RED, shows, startPanel } from "../support/panel.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { sway } from "../support/wayland.ts";
import { FIRST_OUTPUT, withGlobal } from "../support/wayland-proxy.ts";
import { call, follow, marks, WORKSPACES } from "./support.ts";

const [MANAGER, GROUP] = [0, 0xff000000];
const [ACTIVE, URGENT, HIDDEN] = [1, 2, 4];
const idOf = (number) => GROUP + number;

async function labwc(screen) {
  const proxy = await withGlobal(screen, "ext_workspace_manager_v1");
  const { emit } = proxy;
  return {
    ...proxy,
    announce(...names) {
      emit(MANAGER, 0, GROUP);
      emit(GROUP, 0, 0);
      emit(GROUP, 1, FIRST_OUTPUT);
      for (const [index, name] of names.entries()) {
        const id = idOf(index + 1);
        emit(MANAGER, 1, id);
        emit(id, 4, 1);
        emit(id, 1, name);
        emit(id, 3, index === 0 ? ACTIVE : 0);
        emit(GROUP, 3, id);
      }
      emit(MANAGER, 2);
    },
    setStates(states) {
      for (const [number, state] of Object.entries(states)) emit(idOf(Number(number)), 3, state);
      emit(MANAGER, 2);
    },
  };
}

test("the panel marks ext-workspace's workspaces, and a click or the wheel activates one", async () => {
  const screen = await sway();
  const [compositor, mouse] = [await labwc(screen), await screen.mouse()];
  compositor.announce("main", "web, mail", "<b>3");
  const panel = startPanel(user(compositor.env), { left: [WORKSPACES] });
  const first = (await screen.until((picture) => picture.bounds(GREEN))).bounds(GREEN);
  compositor.setStates({ 1: URGENT, 2: ACTIVE });
  await screen.until((picture) => picture.bounds(RED)?.x === first.x && picture.bounds(GREEN)?.x > first.x);
  await mouse.move(...middle(first));
  mouse.click();
  mouse.wheel(1);
  await until(() => compositor.requests().length === 4);
  const [ACTIVATE, COMMIT] = [1, 0];
  expect(compositor.requests()).toEqual(
    [1, 3].flatMap((number) => [
      [idOf(number), ACTIVATE],
      [MANAGER, COMMIT],
    ]),
  );
  await asleep(panel.pid);
  expect(panel.stderr).toBe("");
});

test("workspaces are ordered by coordinates, hidden, removed, and read afresh after a lost connection", async () => {
  const compositor = await labwc(await sway());
  const { emit } = compositor;
  compositor.announce("a", "b", "c", "d");
  const desktop = follow(user(compositor.env), "followWorkspaces");
  await desktop.is("followWorkspaces", "a* b c d", marks);
  await desktop.is("followWorkspaces", "HEADLESS-1", ([{ monitor }]) => monitor);
  for (const [index, [x, y]] of [
    [1, 1],
    [0, 1],
    [1, 0],
    [0, 0],
  ].entries())
    emit(idOf(index + 1), 2, 8, x, y);
  emit(idOf(1), 99, "an event of a later version");
  compositor.setStates({ 2: HIDDEN });
  await desktop.is("followWorkspaces", "d c a*", marks);
  emit(GROUP, 4, idOf(4));
  emit(idOf(4), 5);
  emit(MANAGER, 2);
  await desktop.is("followWorkspaces", "c a*", marks);
  compositor.drop();
  compositor.announce("new");
  await desktop.is("followWorkspaces", "new*", marks);
});

test("with no control socket, the title comes by wlr-foreign-toplevel, and what is missing is named", async () => {
  const screen = await sway();
  const me = user({ ...screen.env, LANG: "C.UTF-8", SWAYSOCK: "/an/earlier/session" });
  const titled = (text) => shows(screen, me, { left: text ? [{ text }] : [] });
  const open = (title) =>
    me.launch([
      "weston-terminal",
      `--shell=${me.script(`shell-${title.length}`, `printf '\\033]2;${title}\\007'; exec cat`)}`,
    ]);
  open("One, two & <b>three</b>");
  const panel = startPanel(me, { left: [{ name: "workspaces" }, { name: "title" }] });
  await titled("One, two & <b>three</b>");
  const second = open("Привет");
  await titled("Привет");
  await second.stop();
  await titled("One, two & <b>three</b>");
  await screen.command("workspace 2");
  await titled("");
  expect(panel.stderr).toMatch(/^osd panel: workspaces stays empty: .*ext_workspace_manager_v1\)\n$/);
  expect(await call(me, "nextLayout")).toMatch(/does not let programs switch the layout/);
  await screen.command("create_output");
  await screen.command("focus output HEADLESS-2");
  expect(await call(me, "focusedMonitor")).toBe("HEADLESS-2");
});
