import { type Box, box, clamp, contains, intersect, sameBox } from "../../render/box.ts";
import type { Monitor } from "../display.ts";
import type { Connection, Extension, Pending } from "./connection.ts";
import type { WindowContext } from "./window.ts";

export interface MonitorLayout {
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
/** Parts that make up this much of an output take its place. */
const SPLIT_SHARE = 0.9;

function boxAt(reply: Buffer, at: number): Box {
  return box(reply.readInt16LE(at), reply.readInt16LE(at + 2), reply.readUInt16LE(at + 4), reply.readUInt16LE(at + 6));
}

const areaOf = ({ width, height }: Box): number => width * height;
const holdsMiddle = (outer: Box, inner: Box): boolean =>
  contains(outer, inner.x + inner.width / 2, inner.y + inner.height / 2);

function randrHeads(x: Connection, reply: Buffer): Head[] {
  const entries: number[] = [];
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
  const isSplit = (head: Head): boolean =>
    parts.reduce((sum, part) => sum + areaOf(intersect(part.box, head.box)), 0) >= SPLIT_SHARE * areaOf(head.box);
  const kept = heads.filter((head) => !head.automatic || !isSplit(head));
  // A piece of a monitor, as is marked off to be shared, comes after it, so that it is chosen only by name.
  const isPiece = ({ box: own }: Head): boolean =>
    kept.some(({ box: other }) => areaOf(other) > areaOf(own) && sameBox(intersect(other, own), own));
  return [...kept.filter((head) => !isPiece(head)), ...kept.filter(isPiece)];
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

/** Sends the requests now. The returned function waits for the replies. */
export function askLayout(
  x: Connection,
  root: number,
  randr?: Extension,
  xinerama?: Extension,
): (dpi: number) => MonitorLayout {
  const geometry = x.ask("GetGeometry", root);
  // Before RandR 1.5 the request fails, which gives none.
  if (randr) x.sendRaw(randr.opcode, RANDR_GET_MONITORS, [root, 1]);
  const listed = randr && x.reply((whole) => randrHeads(x, whole));
  return (dpi) => {
    let heads = listed?.() ?? [];
    if (heads.length === 0 && xinerama) heads = xineramaHeads(x, xinerama);
    const scale = clamp((dpi > 0 ? dpi : 96) / 96, 0.5, 8);
    const { width = 0, height = 0 } = geometry() ?? {};
    const screen: Monitor = { name: "screen", description: "", box: box(0, 0, width, height), scale, primary: true };
    const primary = heads.find((head) => head.primary) ?? heads[0];
    const monitors = heads.map((head) => ({ ...screen, name: head.name, box: head.box, primary: head === primary }));
    return { screen, monitors: monitors.length ? monitors : [screen] };
  };
}

export function monitorOfPointer({ x, setup }: WindowContext, monitors: readonly Monitor[]): Pending<Monitor> {
  const pending = x.ask("QueryPointer", setup.root);
  return () => {
    const pointer = pending();
    return pointer && monitors.find((monitor) => contains(monitor.box, pointer.rootX, pointer.rootY));
  };
}

/** The monitor under the middle of the window that has the focus. Of several that it spans, the pointer's. */
export function monitorOfFocus(
  { x, setup: { root }, atoms }: WindowContext,
  monitors: readonly Monitor[],
  pointed: Pending<Monitor>,
): Monitor | undefined {
  const [active, focus] = [x.words(root, atoms._NET_ACTIVE_WINDOW), x.ask("GetInputFocus")];
  const window = active()[0] || (focus()?.focus ?? 0);
  if (window <= 1 || window === root) return undefined;
  const [geometry, corner] = [x.ask("GetGeometry", window), x.ask("TranslateCoordinates", window, root, 0, 0)];
  const [size, place] = [geometry(), corner()];
  // Window managers park the focus on a tiny window when a workspace is empty.
  if (!size || !place || size.width <= 1) return undefined;
  const area = box(place.destX, place.destY, size.width, size.height);
  const spanned = monitors.filter((monitor) => holdsMiddle(area, monitor.box));
  const chosen = spanned.length > 1 ? spanned.find((monitor) => monitor === pointed()) : undefined;
  return chosen ?? monitors.find((monitor) => holdsMiddle(monitor.box, area));
}
