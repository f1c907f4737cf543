// logind's LockedHint. niri, GNOME and KDE set it while the screen is locked. Others never do, so only true means anything.
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { Bus, type BusCall, busCall } from "./dbus/bus.ts";
import { ignoreFailure } from "./sockets.ts";

const LOGIND = "org.freedesktop.login1";
const PROPERTIES = "org.freedesktop.DBus.Properties";
/** Nothing waits for these calls, and logind can be slow at login. */
const CALL_TIMEOUT_MS = 60_000;

/** Reports each change, starting from false. Where there is no logind it reports nothing, and holds no connection. */
export function followLockedHint(onChange: (locked: boolean) => void): Cancel {
  const bus = attempt(() => new Bus("system"));
  if (bus instanceof OsdError) return () => undefined;
  let [locked, cancelled] = [false, false];
  const report = (now: boolean): void => {
    if (now === locked || cancelled) return;
    locked = now;
    onChange(now);
  };
  const callLogind = (call: Omit<BusCall, "destination">): Promise<unknown[]> =>
    bus.call({ ...call, destination: LOGIND, autoStart: false }, CALL_TIMEOUT_MS);
  const subscribe = async (): Promise<void> => {
    // Signals come from the session's own path, which "auto" only stands for.
    const manager = { path: "/org/freedesktop/login1", interface: `${LOGIND}.Manager` };
    const path = String(await callLogind({ ...manager, member: "GetSession", signature: "s", body: ["auto"] }));
    const get = {
      path,
      interface: PROPERTIES,
      member: "Get",
      signature: "ss",
      body: [`${LOGIND}.Session`, "LockedHint"],
    };
    const read = async (): Promise<void> => {
      const reply = await attemptAsync(() => callLogind(get));
      report(!(reply instanceof OsdError) && reply[0] === true);
    };
    const rules = [
      `type='signal',sender='${LOGIND}',path='${path}',interface='${PROPERTIES}'`,
      `type='signal',member='NameOwnerChanged',arg0='${LOGIND}'`,
    ];
    bus.listen(read, () => report(false));
    await Promise.all([
      bus.callAll(
        rules.map((rule) => busCall("AddMatch", "s", rule)),
        CALL_TIMEOUT_MS,
      ),
      read(),
    ]);
  };
  subscribe().catch((error) => {
    ignoreFailure(error);
    bus.close();
  });
  return () => {
    cancelled = true;
    bus.close();
  };
}
