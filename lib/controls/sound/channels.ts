// The volumes of a device's channels: their balance, and keeping it while the level moves.
import type { SoundDevice } from "../../desktop/pulse/devices.ts";
import { leaveNote, readNote } from "../../system/runtime.ts";

/** PulseAudio's positions: front, rear, front of centre, side, top front and top rear. */
const LEFT = [1, 5, 8, 10, 45, 48];
const RIGHT = [2, 6, 9, 11, 46, 49];
/** A balance runs from 0, which is only the left side, to 1, which is only the right. */
const CENTRE = 0.5;

const noteName = ({ name }: SoundDevice): string => `balance-${name}`;

/** Silence has no proportions, so they are kept in a note, which also outlives the daemon. */
function proportionsOf(device: SoundDevice): number[] {
  const { volumes } = device;
  const kept = volumes.some(Boolean) ? volumes : (readNote(noteName(device))?.split(" ").map(Number) ?? []);
  return kept.length === volumes.length && Math.max(...kept) > 0 ? kept : volumes.map(() => 1);
}

/** Volumes in these proportions, of which the loudest is `units`. */
export function scaledVolumes(device: SoundDevice, units: number, proportions = proportionsOf(device)): number[] {
  if (units === 0) leaveNote(noteName(device), proportions.join(" "));
  const highest = Math.max(...proportions);
  return proportions.map((each) => Math.round((each * units) / highest));
}

function loudestOf(side: readonly number[], { positions }: SoundDevice, volumes: readonly number[]): number {
  return Math.max(...volumes.filter((_, channel) => side.includes(positions[channel] ?? 0)));
}

/** Undefined for a device that lacks a left or a right channel. */
export function balanceOf(device: SoundDevice): number | undefined {
  const proportions = proportionsOf(device);
  const [left, right] = [loudestOf(LEFT, device, proportions), loudestOf(RIGHT, device, proportions)];
  if (left < 0 || right < 0) return undefined;
  if (left === right) return CENTRE;
  return left > right ? (CENTRE * right) / left : 1 - (CENTRE * left) / right;
}

/** The louder side stays as it is, and the other is lowered. */
export function balancedVolumes(device: SoundDevice, balance: number): number[] {
  const before = proportionsOf(device);
  const loudest = loudestOf([...LEFT, ...RIGHT], device, before);
  const after = before.map((volume, channel) => {
    const side = [LEFT, RIGHT].find((each) => each.includes(device.positions[channel] ?? 0));
    if (!side) return volume;
    const share = Math.min(1, (side === RIGHT ? balance : 1 - balance) / CENTRE);
    const top = loudestOf(side, device, before);
    return loudest * share * (top > 0 ? volume / top : 1);
  });
  return scaledVolumes(device, Math.max(...device.volumes), after);
}
