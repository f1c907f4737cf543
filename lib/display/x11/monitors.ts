import { type Box, box, clamp, contains } from "../../render/box.ts";
import type { Monitor } from "../display.ts";
import type { Connection, Extension } from "./connection.ts";
import { ATOM } from "./requests.ts";

export interface Layout {
  screen: Monitor;
  monitors: Monitor[];
}

interface Head {
  name: string;
  box: Box;
  primary: boolean;
}

const RANDR_GET_MONITORS = 42;
const XINERAMA_QUERY_SCREENS = 5;

function boxAt(reply: Buffer, at: number): Box {
  return box(reply.readInt16LE(at), reply.readInt16LE(at + 2), reply.readUInt16LE(at + 4), reply.readUInt16LE(at + 6));
}

/** Before RandR 1.5 the request fails, which gives none. */
function randrHeads(x: Connection, root: number, randr: Extension): Head[] {
  x.sendRaw(randr.opcode, RANDR_GET_MONITORS, [root, 1]);
  const reply = x.reply((whole) => whole)();
  const entries: number[] = [];
  if (!reply) return [];
  for (let at = 32; entries.length < reply.readUInt32LE(12); at += 24 + 4 * reply.readUInt16LE(at + 6))
    entries.push(at);
  const names = entries.map((at) => x.atomName(reply.readUInt32LE(at)));
  const heads = entries.map((at, index) => ({
    name: names[index]?.() ?? "",
    box: boxAt(reply, at + 8),
    primary: reply[at + 4] === 1,
    automatic: reply[at + 5] === 1,
  }));
  // An output that was split by hand is still listed whole beside its parts.
  const parts = heads.filter((head) => !head.automatic);
  return heads.filter((head) => !head.automatic || !parts.some((part) => contains(head.box, part.box.x, part.box.y)));
}

function xineramaHeads(x: Connection, xinerama: Extension): Head[] {
  x.sendRaw(xinerama.opcode, XINERAMA_QUERY_SCREENS, []);
  const unpack = (reply: Buffer): Head[] =>
    Array.from({ length: reply.readUInt32LE(8) }, (_, index) => ({
      name: `xinerama-${index + 1}`,
      box: boxAt(reply, 32 + index * 8),
      primary: false,
    }));
  return x.reply(unpack)() ?? [];
}

export function readLayout(x: Connection, root: number, randr?: Extension, xinerama?: Extension): Layout {
  const geometry = x.ask("GetGeometry", root);
  const resources = x.property(root, ATOM.resources);
  let heads = randr ? randrHeads(x, root, randr) : [];
  if (heads.length === 0 && xinerama) heads = xineramaHeads(x, xinerama);
  const dpi = Number(/^Xft\.dpi:\s*([\d.]+)/m.exec(resources()?.toString("latin1") ?? "")?.[1]);
  const scale = clamp((dpi || 96) / 96, 0.5, 8);
  const { width = 0, height = 0 } = geometry() ?? {};
  const screen: Monitor = { name: "screen", description: "", box: box(0, 0, width, height), scale, primary: true };
  const primary = heads.find((head) => head.primary) ?? heads[0];
  const monitors = heads.map((head) => ({ ...screen, name: head.name, box: head.box, primary: head === primary }));
  return { screen, monitors: monitors.length ? monitors : [screen] };
}

export function monitorOfPointer(x: Connection, root: number, monitors: readonly Monitor[]): Monitor | undefined {
  const pointer = x.ask("QueryPointer", root)();
  return pointer && monitors.find((monitor) => contains(monitor.box, pointer.rootX, pointer.rootY));
}

/** The monitor under the middle of the window that has the focus. */
export function monitorOfFocus(
  x: Connection,
  root: number,
  activeWindowAtom: number,
  monitors: readonly Monitor[],
): Monitor | undefined {
  const [property, focus] = [x.property(root, activeWindowAtom), x.ask("GetInputFocus")];
  const active = property();
  const window = (active?.length === 4 && active.readUInt32LE(0)) || (focus()?.focus ?? 0);
  if (window <= 1 || window === root) return undefined;
  const [geometry, corner] = [x.ask("GetGeometry", window), x.ask("TranslateCoordinates", window, root, 0, 0)];
  const [size, place] = [geometry(), corner()];
  // Window managers park the focus on a tiny window when a workspace is empty.
  if (!size || !place || size.width <= 1) return undefined;
  return monitors.find(({ box: area }) => contains(area, place.destX + size.width / 2, place.destY + size.height / 2));
}
