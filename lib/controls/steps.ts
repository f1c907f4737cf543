// The arithmetic of presses: the state that any number of them lead to.
import type { Action, PlayerAction } from "../settings/commands.ts";
import type { State, Track } from "./backend.ts";

/** One press. Levels are per cent, as the card shows them. */
export interface Change {
  action: Action;
  step: number;
  limit: number;
  /** The lowest level. The default is 0, or 1 with `keepLit`. */
  min?: number;
  to?: number;
  unmute?: boolean;
}

export interface Scale {
  /** The raw level is the shown share to this power. */
  exponent?: number;
  keepLit?: boolean;
}

type Level = Pick<State, "units" | "full" | "muted">;

const exactPercent = ({ units, full }: Level, { exponent = 1 }: Scale): number =>
  exponent === 1 ? (units * 100) / full : 100 * (units / full) ** (1 / exponent);

/** Any level above zero shows as at least 1. */
export const percentOf = (level: Level, scale: Scale = {}): number =>
  Math.max(level.units > 0 ? 1 : 0, Math.round(exactPercent(level, scale)));

/** Stops rounding error from taking a whole number of units down to the one below. */
const EPSILON = 1e-9;

const unitsAt = (percent: number, full: number, { exponent = 1 }: Scale): number =>
  full * (Math.max(0, percent) / 100) ** exponent + EPSILON;

/** The lowest and the highest level that a press may reach, in units. */
export function boundsOf({ min, limit }: Change, full: number, scale: Scale): [number, number] {
  const least = min ?? (scale.keepLit ? 1 : 0);
  const floor = least > 0 ? Math.max(1, Math[min ? "round" : "floor"](unitsAt(least, full, scale))) : 0;
  // A limit below a coarse screen's first unit must not turn the screen off.
  const ceiling = Math.max(scale.keepLit && floor > 0 ? 1 : 0, Math.floor(unitsAt(limit, full, scale)));
  return [Math.min(floor, ceiling), ceiling];
}

/** The level after one press. It moves by at least one unit, unless it has reached its bound. */
function unitsAfter(level: Level, change: Change, scale: Scale): number {
  const { action, step } = change;
  const [floor, ceiling] = boundsOf(change, level.full, scale);
  const now = Math.round(level.units);
  // Whole steps count from the number on the card, so that rounding to units never adds up.
  const from = Number.isInteger(step) ? Math.round(exactPercent(level, scale)) : exactPercent(level, scale);
  const at = (percent: number): number => Math.round(unitsAt(percent, level.full, scale));
  const within = (units: number): number => Math.min(ceiling, Math.max(floor, units));
  if (action === "set") return within(at(change.to ?? 0));
  if (action === "down") return now <= floor ? level.units : Math.max(floor, Math.min(now - 1, at(from - step)));
  if (action !== "up" && action !== "cycle") return level.units;
  if (now < ceiling) return within(Math.max(now + 1, at(from + step)));
  return action === "cycle" ? floor : level.units;
}

export function mutedAfter(muted: boolean, { action, unmute }: Change): boolean {
  if (action === "toggle") return !muted;
  return action === "mute" || (muted && action !== "unmute" && !(unmute && (action === "up" || action === "set")));
}

/** What the presses would do one after another, so that it can be done as one change. */
export function fold(start: Level, changes: readonly Change[], scale: Scale): Level {
  return changes.reduce(
    (level: Level, change) => ({
      full: level.full,
      units: unitsAfter(level, change, scale),
      muted: mutedAfter(level.muted, change),
    }),
    start,
  );
}

export function statusAfter(start: Track["status"], actions: readonly PlayerAction[]): Track["status"] {
  return actions.reduce((status: Track["status"], action) => {
    if (action === "stop") return "stopped";
    if (action === "play" || (action === "play_pause" && status !== "playing")) return "playing";
    return status === "playing" && (action === "pause" || action === "play_pause") ? "paused" : status;
  }, start);
}
