// Follows the desktop's choice between light and dark, which the settings portal publishes on the session bus.
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { Bus, busCall } from "./dbus/bus.ts";

export type ColorScheme = "dark" | "light";

const PORTAL = {
  destination: "org.freedesktop.portal.Desktop",
  path: "/org/freedesktop/portal/desktop",
  interface: "org.freedesktop.portal.Settings",
};
const [NAMESPACE, KEY] = ["org.freedesktop.appearance", "color-scheme"];
const SIGNALS = [
  `type='signal',sender='${PORTAL.destination}',interface='${PORTAL.interface}',member='SettingChanged',arg0='${NAMESPACE}'`,
  `type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0='${PORTAL.destination}'`,
];
/** A portal that is still starting may take long; its name's signal then brings a second try. */
const CALL_TIMEOUT_MS = 5000;

/** 1 asks for dark and 2 for light. 0 states no preference, and is what GNOME publishes for its light look. */
const schemeOf = (value: unknown): ColorScheme | undefined =>
  typeof value !== "number" ? undefined : value === 1 ? "dark" : "light";

/** Calls back with the first answer and after each change; with nothing where no portal knows. */
export function followColorScheme(onScheme: (scheme: ColorScheme | undefined) => void): Cancel {
  const bus = attempt(() => new Bus("session"));
  if (bus instanceof OsdError) {
    onScheme(undefined);
    return () => undefined;
  }
  let stopped = false;
  const read = async (): Promise<void> => {
    // ReadAll is the one method that every version of the portal has and answers in the same form.
    const call = { ...PORTAL, member: "ReadAll", signature: "as", body: [[NAMESPACE]] };
    const reply = await attemptAsync(() => bus.call(call, CALL_TIMEOUT_MS));
    const [all] = reply instanceof OsdError ? [] : (reply as (Record<string, Record<string, unknown>> | undefined)[]);
    if (!stopped) onScheme(schemeOf(all?.[NAMESPACE]?.[KEY]));
  };
  void attemptAsync(() => bus.callAll(SIGNALS.map((rule) => busCall("AddMatch", "s", rule))));
  bus.listen(
    ({ member, body: [, key, value] }) => {
      if (member === "SettingChanged" && key === KEY) onScheme(schemeOf(value));
      else if (member === "NameOwnerChanged" && value) void read();
    },
    // The last scheme stays when the bus goes.
    () => undefined,
  );
  void read();
  return () => {
    stopped = true;
    bus.close();
  };
}
