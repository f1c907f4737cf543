// logind's LockedHint. niri, GNOME and KDE set it while the screen is locked. Others never do, so only true means anything.
import { attempt, OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { Bus, busCall } from "./dbus/bus.ts";
import { ignoreFailure } from "./sockets.ts";

const LOGIND = { destination: "org.freedesktop.login1", autoStart: false };
const PROPERTIES = "org.freedesktop.DBus.Properties";
/** Nothing waits for these calls, and logind can be slow at login. */
const CALL_TIMEOUT_MS = 60_000;

/** Reports each change, starting from false. Where there is no logind it reports nothing, and holds no connection. */
export function followLockedHint(onChange: (locked: boolean) => void): Cancel {
  const bus = attempt(() => new Bus("system"));
  if (bus instanceof OsdError) return () => undefined;
  let locked = false;
  const report = (now: boolean): void => {
    if (now === locked) return;
    locked = now;
    onChange(now);
  };
  const subscribe = async (): Promise<void> => {
    // Signals come from the session's own path, which "auto" only stands for.
    const manager = { path: "/org/freedesktop/login1", interface: "org.freedesktop.login1.Manager" };
    const [path] = await bus.call(
      { ...LOGIND, ...manager, member: "GetSession", signature: "s", body: ["auto"] },
      CALL_TIMEOUT_MS,
    );
    const get = { ...LOGIND, path: String(path), interface: PROPERTIES, member: "Get", signature: "ss" };
    const read = async (): Promise<void> => {
      const [value] = await bus.call(
        { ...get, body: ["org.freedesktop.login1.Session", "LockedHint"] },
        CALL_TIMEOUT_MS,
      );
      report(value === true);
    };
    bus.listen(
      () => void read().catch(ignoreFailure),
      () => report(false),
    );
    const rule = `type='signal',sender='${LOGIND.destination}',path='${path}',interface='${PROPERTIES}'`;
    await Promise.all([bus.call(busCall("AddMatch", "s", rule), CALL_TIMEOUT_MS), read()]);
  };
  subscribe().catch((error) => {
    ignoreFailure(error);
    bus.close();
  });
  return () => bus.close();
}
