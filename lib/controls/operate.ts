// Makes changes through the first back end that works, and never twice.
import { type ControlSettings, PLAYER_ACTIONS, type PlayerAction } from "../settings/commands.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import { type Backend, differs, FinalError, NoBackend, type State, UnknownDevice } from "./backend.ts";
import { boundsOf, type Change, fold, type Scale } from "./steps.ts";

/** A coarse back end is asked for a larger change this many times before its level counts as at the limit. */
const COARSE_TRIES = 8;

const cannot = (backend: Backend, verb: string): OsdError => new OsdError("command", `${backend.name} cannot ${verb}`);

/** A program may fail after it has made the change. Another back end may try only if nothing has moved. */
async function checked(backend: Backend, from: State, change: () => Promise<State>): Promise<State> {
  const result = await attemptAsync(change);
  if (!(result instanceof OsdError)) return result;
  if (result instanceof FinalError) throw result;
  const now = await attemptAsync(() => backend.read());
  if (now instanceof OsdError) throw new FinalError(now.code, now.message);
  if (!differs(now, from)) throw result;
  return now;
}

async function setLevel(
  backend: Backend,
  from: State,
  target: number,
  [floor, ceiling]: [number, number],
): Promise<State> {
  const { set } = backend;
  if (!set) throw cannot(backend, "set it");
  let asked = target;
  let state = await checked(backend, from, () => set(target, from));
  for (let tries = 1; backend.coarse && state.units === from.units && tries < COARSE_TRIES; tries++) {
    const further = Math.round(from.units + (target - from.units) * 2 ** tries);
    const next = target > from.units ? Math.min(ceiling, further) : Math.max(floor, further);
    if (Math.abs(next - from.units) <= Math.abs(asked - from.units)) break;
    asked = next;
    state = await checked(backend, from, () => set(next, from));
  }
  // A back end that rounds may reach zero although the target was above it, and is then set back.
  const dark = state;
  return dark.units === 0 && asked > 0 && from.units > 0
    ? checked(backend, dark, () => set(Math.ceil(from.units), dark))
    : state;
}

async function applyLevels(backend: Backend, before: State, changes: readonly Change[], scale: Scale): Promise<State> {
  const { units, muted } = fold(before, changes, scale);
  const { setMuted } = backend;
  if (muted !== before.muted && !setMuted) throw cannot(backend, "mute it");
  const last = changes.findLast(({ action }) => ["up", "down", "set", "cycle"].includes(action));
  const bounds: [number, number] = last && last.action !== "set" ? boundsOf(last, before.full, scale) : [units, units];
  const moved = units === before.units ? before : await setLevel(backend, before, units, bounds);
  const unmutesRest = !muted && before.partlyMuted && changes.some(({ action }) => action === "unmute");
  if (!setMuted || (!unmutesRest && (muted === moved.muted || muted === before.muted))) return moved;
  // The level comes first, so that what is unmuted is never heard at the old one.
  const result = await attemptAsync(() => checked(backend, moved, () => setMuted(muted, moved)));
  if (result instanceof OsdError) throw moved === before ? result : new FinalError(result.code, result.message);
  return result;
}

const isPlayerAction = (action: string): action is PlayerAction => PLAYER_ACTIONS.some((each) => each === action);

/** Changes that can be folded together are of one family. */
export const familyOf = (action: Change["action"]): "device" | "player" | "level" =>
  action === "next_device" ? "device" : isPlayerAction(action) ? "player" : "level";

async function apply(backend: Backend, before: State, changes: readonly Change[], scale: Scale): Promise<State> {
  const family = familyOf(changes[0]?.action ?? "show");
  if (family === "level") return applyLevels(backend, before, changes, scale);
  const state =
    family === "device"
      ? await backend.advance?.(changes.length, before)
      : await backend.play?.(changes.map(({ action }) => action).filter(isPlayerAction), before);
  if (!state) throw cannot(backend, family === "device" ? "switch devices" : "work a player");
  return state;
}

export interface Job extends Scale {
  device?: string;
  /** Asked for only once the state has been read, so that presses which came meanwhile are among them. */
  changes?: () => readonly Change[];
}

export interface Outcome {
  state: State;
  /** The one that worked. */
  backend: Backend;
}

export async function operate(control: ControlSettings, backends: readonly Backend[], job: Job = {}): Promise<Outcome> {
  const failures: OsdError[] = [];
  let found = false;
  for (const backend of backends) {
    const state = await attemptAsync(async () => {
      const before = await backend.read();
      found = true;
      return apply(backend, before, job.changes?.() ?? [], job);
    });
    if (!(state instanceof OsdError)) return { state, backend };
    if (state instanceof FinalError) throw state;
    failures.push(state);
  }
  const unknown = failures.filter((failure) => failure instanceof UnknownDevice);
  if (unknown.length && !found)
    throw new UnknownDevice(
      job.device ?? "",
      unknown.flatMap(({ known }) => known),
    );
  throw new NoBackend(control, [...new Set(failures.map(({ message }) => message))]);
}
