import type { Cancel } from "../system/loop.ts";
import { Bus, busCall } from "./dbus/bus.ts";

const RULES = [
  "type='signal',path='/org/mpris/MediaPlayer2',member='PropertiesChanged'",
  "type='signal',member='NameOwnerChanged',arg0namespace='org.mpris.MediaPlayer2'",
];

/** Calls back when a media player comes, goes or changes. Throws if there is no session bus. */
export function onPlayerChange(callback: () => void): Cancel {
  const bus = new Bus("session");
  bus.callAll(RULES.map((rule) => busCall("AddMatch", "s", rule)));
  bus.listen(({ member }) => member !== "NameAcquired" && callback(), callback);
  return () => bus.close();
}
