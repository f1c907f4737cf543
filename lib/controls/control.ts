// Steps a level through the first back end that works, and never twice.

import type { Reading } from "../input/values.ts";
import type { Control, Preset } from "../settings/commands.ts";
import { attempt, OsdError } from "../system/error.ts";
import { Driver, type Level, percentOf, type Tools } from "./backend.ts";

export interface Change {
  action: Preset["action"];
  /** Per cent. */
  step: number;
  limit: number;
}

/** A coarse back end is asked for a larger change this many times before we take it to be at its end. */
const COARSE_TRIES = 8;

/** At least one unit away, unless the level is already at or past the end that it is moving toward. */
function targetOf({ units, full }: Level, { action, step, limit }: Change, keepLit: boolean): number {
  const now = Math.round(units);
  const stride = Math.max(1, Math.round((step * full) / 100));
  const floor = keepLit ? Math.max(1, Math.floor(full / 100)) : 0;
  const ceiling = Math.floor((limit * full) / 100);
  if (action === "up") return now >= ceiling ? units : Math.min(ceiling, now + stride);
  return now <= floor ? units : Math.max(floor, now - stride);
}

/** Reads the level after a change. If the change failed and nothing moved, gives the failure, and another may try. */
function outcome(driver: Driver, before: Level, change: () => void): Level | OsdError {
  const failure = attempt(change);
  const after = driver.read();
  return failure instanceof OsdError && after.units === before.units && after.muted === before.muted ? failure : after;
}

function stepLevel(driver: Driver, before: Level, change: Change, keepLit: boolean): Level | OsdError {
  let asked = before.units;
  let after: Level | OsdError = before;
  for (let tries = 0; tries < (driver.backend.coarse ? COARSE_TRIES : 1); tries++) {
    const target = targetOf(before, { ...change, step: change.step * 2 ** tries }, keepLit);
    if (target === asked) break;
    asked = target;
    after = outcome(driver, before, () => driver.set(target, before));
    if (after instanceof OsdError || after.units !== before.units) break;
  }
  // A back end that rounds may land on nothing from a target above it.
  const wentDark = !(after instanceof OsdError) && keepLit && after.units === 0 && before.units > 0;
  return wentDark ? outcome(driver, before, () => driver.set(Math.ceil(before.units), before)) : after;
}

export function operate(control: Control, change: Change, tools: Tools): { level: Level; driver: Driver } {
  const failures: string[] = [];
  for (const backend of control.backends) {
    const driver = new Driver(backend, tools);
    let level = attempt(() => driver.read());
    if (!(level instanceof OsdError) && change.action !== "show") {
      level =
        change.action === "toggle"
          ? outcome(driver, level, () => driver.toggle())
          : stepLevel(driver, level, change, control.keepLit === true);
    }
    if (!(level instanceof OsdError)) return { level, driver };
    failures.push(level.message);
  }
  throw new OsdError("command", `no ${control.name} back end works: ${failures.join("; ")}`);
}

export const JUST_READ: Change = { action: "show", step: 0, limit: 0 };

export function readingOf(control: Control, level: Level, names: readonly string[]): Reading {
  const on = level.units > 0;
  if (control.labels) return { value: undefined, alternate: !on, names, label: control.labels[on ? 1 : 0] };
  return { value: percentOf(level), alternate: level.muted, names, label: undefined };
}
