// Real window managers, compositors and lockers on a test's Xvfb. Each resolves to the running program once it is at work.
import { BUN, defer, processesWith, put, ROOT, scratch, signal, start, until } from "./process.ts";

function launch(screen, argv, env = {}) {
  const home = scratch();
  // These programs start others, such as i3bar and a locker's saver.
  defer(() => {
    for (const { pid } of processesWith(`HOME=${home}`)) signal(pid, "SIGKILL");
  });
  const folders = { HOME: home, XDG_RUNTIME_DIR: home, DBUS_SESSION_BUS_ADDRESS: `unix:path=${home}/no-bus` };
  return Object.assign(start(argv, { env: { PATH: process.env.PATH, ...folders, ...screen.env, ...env } }), { home });
}

/** Waits until a new window is managed, which a window manager that has only announced itself may not do yet. */
async function managing(screen, manager) {
  const { client, root } = screen;
  const [probe, state] = [client.AllocID(), await screen.atom("WM_STATE")];
  await until(
    async () => (await screen.property(root, "_NET_SUPPORTING_WM_CHECK")).length,
    () => `a window manager: ${manager.stderr}`,
  );
  client.CreateWindow(probe, root, 0, 0, 1, 1, 0, 0, 0, 0, {});
  await until(async () => {
    client.MapWindow(probe);
    return (await screen.ask("GetProperty", 0, probe, state, 0, 0, 2)).data.length;
  }, "the window manager to take a window");
  client.DestroyWindow(probe);
  await until(async () => !(await screen.words(root, "_NET_CLIENT_LIST")).includes(probe));
  await screen.setWallpaper();
  return manager;
}

/** `config` is added to a bare one. With `bar`, "top" or "bottom", there is an i3bar of `BAR_COLOR` on that edge. */
export async function i3(screen, { config = "", bar } = {}) {
  const barBlock = `bar {\n position ${bar}\n workspace_buttons no\n tray_output none\n colors {\n background #${BAR_COLOR.toString(16)}\n }\n}`;
  const file = put(`${scratch()}/config`, `# i3 config file (v4)\nfont fixed\n${bar ? barBlock : ""}\n${config}\n`);
  const manager = await managing(screen, launch(screen, ["i3", "-c", file, "--shmlog-size=0"]));
  if (bar) await screen.until((picture) => picture.bounds(BAR_COLOR), "i3bar");
  return manager;
}

export const BAR_COLOR = 0x552277;

export function openbox(screen) {
  return managing(screen, launch(screen, ["openbox", "--sm-disable"]));
}

/** `args` are picom's own, such as "--corner-radius", "12". */
export async function picom(screen, ...args) {
  const config = args.includes("--config") ? [] : ["--config", "/dev/null"];
  const compositor = launch(screen, ["picom", "--backend", "xrender", ...config, ...args]);
  const selection = await screen.atom("_NET_WM_CM_S0");
  await until(
    () => screen.ask("GetSelectionOwner", selection),
    () => `picom: ${compositor.stderr}`,
  );
  return compositor;
}

const LOCKERS = {
  i3lock: [["i3lock", "-n", "-c", "000000"]],
  "a stand-in for slock": [[BUN, `${ROOT}/test/support/slock-stand-in.ts`]],
  "a stand-in for an older slock": [[BUN, `${ROOT}/test/support/slock-stand-in.ts`, "late-grab"]],
  xsecurelock: [["xsecurelock"], { XSECURELOCK_SAVER: "saver_blank", XSECURELOCK_BLANK_TIMEOUT: "-1" }],
};
export const LOCKER_NAMES = Object.keys(LOCKERS);

/** Starts a locker, and does not wait. Each one's window is black. `stop("SIGTERM")` unlocks. */
export const startLocker = (screen, name) => launch(screen, ...LOCKERS[name]);

/** Resolves once the locker covers the screen. picom may paint xsecurelock's white second cover over its black one. */
export async function lock(screen, name = "i3lock") {
  const locker = startLocker(screen, name);
  await screen.until(
    (picture) => picture.count(0) + picture.count(0xffffff) > picture.pixels.length / 2,
    () => `${name}: ${locker.stderr}`,
  );
  return locker;
}
