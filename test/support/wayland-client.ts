import { Connection } from "../../lib/display/wayland/connection.ts";
import { DISPLAY, REGISTRY } from "../../lib/display/wayland/protocol.ts";
import { defer } from "./process.ts";

/** A connection of the test's own, with the interfaces in `versions` bound. */
export function waylandClient(display, versions) {
  const before = process.env.WAYLAND_DISPLAY;
  process.env.WAYLAND_DISPLAY = display;
  const wayland = new Connection(() => undefined);
  if (before === undefined) delete process.env.WAYLAND_DISPLAY;
  else process.env.WAYLAND_DISPLAY = before;
  defer(() => wayland.channel.close());
  const bound = {};
  const registry = wayland.create(DISPLAY.id, DISPLAY.getRegistry, [], (opcode, args) => {
    if (opcode !== REGISTRY.onGlobal) return;
    const [name, kind] = [args.uint(), args.string()];
    if (!versions[kind]) return;
    bound[kind] = wayland.newId();
    wayland.send(registry, REGISTRY.bind, name, kind, versions[kind], bound[kind]);
  });
  wayland.roundTrip();
  return { wayland, bound };
}
