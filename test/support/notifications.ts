// A private session bus with a notification daemon on it, and a sender that can say anything.
import { busCall } from "../../lib/desktop/dbus/bus.ts";
import { busClient, sessionBus } from "./bus.ts";
import { expectSuccess } from "./expect.ts";
import { OSD, until } from "./process.ts";
import { user } from "./user.ts";

export const NAME = "org.freedesktop.Notifications";
export const STAYING = '[notice]\ninherit = "notice"\ntimeout = 0\nanimate = false\n';
const PATH = "/org/freedesktop/Notifications";
const PATIENCE = 60_000;

export const method = (member, signature, ...body) => ({
  destination: NAME,
  path: PATH,
  interface: NAME,
  member,
  signature,
  body,
});

/** A hint is `[signature, value]`, or a bare string. */
export function notifyCall({ app = "test", id = 0, icon = "", summary = "", body = "", actions = [], ...more }) {
  const { hints = {}, time = -1 } = more;
  return method("Notify", "susssasa{sv}i", app, id, icon, summary, body, actions, Object.entries(hints), time);
}

/** `serve()` starts `osd serve --dbus`, or the program given, and waits until it answers. */
export async function notificationDesktop(screen, config = "") {
  const me = user({ ...screen.env, LC_ALL: "C.UTF-8" });
  me.file(".config/osd/config.toml", config);
  const busServer = await sessionBus(me);
  const bus = busClient(me);
  bus.call(busCall("AddMatch", "s", `type='signal',interface='${NAME}'`), PATIENCE);
  const call = (each) => bus.call(each, PATIENCE);
  const heard = [];
  return {
    screen,
    me,
    bus,
    busServer,
    call,
    async serve(argv = [OSD, "serve", "--dbus"]) {
      const server = me.launch(argv);
      await until(
        () => call(busCall("NameHasOwner", "s", NAME))[0],
        () => `a daemon: ${server.stderr}`,
      );
      call(method("GetCapabilities"));
      return server;
    },
    notify: (fields) => call(notifyCall(fields))[0],
    notifyAll: (list) => bus.callAll(list.map(notifyCall), PATIENCE).map((reply) => reply[0]),
    /** Every signal so far, as [id, reason] or [id, action]. */
    signals() {
      call(method("GetCapabilities"));
      const next = () => bus.waitForSignal((signal) => signal.interface === NAME, 0);
      for (let signal = next(); signal; signal = next()) heard.push(signal.body);
      return heard;
    },
    tool: (...argv) => me.launch(argv, { input: "" }),
    stacked: (count) => screen.until((picture) => picture.bands().length === count, `${count} cards`),
  };
}

/** The same with our notifier running, and `osd notices` at hand. */
export async function notifierDesktop(screen, config) {
  const desktop = await notificationDesktop(screen, config);
  return { ...desktop, server: await desktop.serve(), ...noticesOf(desktop.me) };
}

export function noticesOf(me, env) {
  const notices = async (...words) => {
    const result = await me.run(["notices", ...words], { env });
    expectSuccess(result);
    return result.stdout;
  };
  let last;
  const hasStatus = async (fields) => {
    last = await notices("status", "--json");
    return Bun.deepMatch(fields, JSON.parse(last));
  };
  return {
    notices,
    history: async () => JSON.parse(await notices("history", "--json")),
    reaches: (fields) =>
      until(
        () => hasStatus(fields),
        () => `${JSON.stringify(fields)}; the status is ${last}`,
      ),
  };
}

export const PROMPT = { app: "blueman", summary: "Pair?", actions: ["yes", "Pair", "no", "Cancel"], time: 0 };
export const BLUE_CARD = { bgcolor: "#0000ff" };
export const numbered = (count, fields) =>
  Array.from({ length: count }, (_, n) => ({ summary: `number ${n}`, ...fields }));
