// A stand-in for the desktop's settings portal, on GLib's D-Bus so that the bytes are not our own client's.
import { until } from "./process.ts";

const PROGRAM = `
import sys
from gi.repository import Gio, GLib
PATH, NAME, SPACE = "/org/freedesktop/portal/desktop", "org.freedesktop.portal.Settings", "org.freedesktop.appearance"
XML = f"""<node><interface name="{NAME}"><method name="ReadAll">
  <arg type="as" direction="in"/><arg type="a{{sa{{sv}}}}" direction="out"/></method></interface></node>"""
scheme = GLib.Variant("u", int(sys.argv[1]))
bus = Gio.bus_get_sync(Gio.BusType.SESSION)
answer = lambda *call: call[-1].return_value(GLib.Variant("(a{sa{sv}})", ({SPACE: {"color-scheme": scheme}},)))
bus.register_object(PATH, Gio.DBusNodeInfo.new_for_xml(XML).interfaces[0], answer)
def change(*_):
    global scheme
    scheme = GLib.Variant("u", int(sys.stdin.readline()))
    bus.emit_signal(None, PATH, NAME, "SettingChanged", GLib.Variant("(ssv)", (SPACE, "color-scheme", scheme)))
    return True
GLib.io_add_watch(sys.stdin, GLib.PRIORITY_DEFAULT, GLib.IO_IN, change)
Gio.bus_own_name_on_connection(bus, "org.freedesktop.portal.Desktop", 0, lambda *_: print("ready", flush=True), None)
GLib.MainLoop().run()
`;

/** `scheme` is the portal's number: 0 for no preference, 1 for dark and 2 for light. */
export async function settingsPortal(me, scheme) {
  const portal = me.launch(["/usr/bin/python3", "-c", PROGRAM, String(scheme)]);
  await until(
    () => portal.stdout.includes("ready"),
    () => `the portal: ${portal.stderr}`,
  );
  return { set: (next) => portal.write(`${next}\n`) };
}
