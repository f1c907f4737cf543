// Follows a control by events: those of its back ends, or else those that its event commands print.
import type { Control, Tuning } from "../settings/commands.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { findProgram } from "../system/spawn.ts";
import type { State } from "./backend.ts";
import { followCommands } from "./event-commands.ts";
import type { Prepared } from "./open.ts";
import { operate } from "./operate.ts";
import { readingOf } from "./reading.ts";
import { percentOf } from "./steps.ts";
import { tuningFor } from "./tuning.ts";

const RESTART_MS = 500;

export interface Level {
  percent: number;
  muted: boolean;
  /** In place of the number, for a control that has words. */
  label?: string;
  state: State;
}

/**
 * Calls back with the level at once, and whenever it may have changed; with the cause while there is none. It throws if
 * nothing could ever report a change. `general` is the config's top level.
 */
export function followControl(
  { open, match }: Prepared,
  control: Control,
  general: Tuning,
  onLevel: (level: Level | undefined, failure?: OsdError) => void,
  asked: Tuning = {},
): Cancel {
  const tuning = tuningFor(control, general, asked);
  const backends = open(control, tuning);
  const stops = new Map(backends.map((backend) => [backend, backend.follow?.(check)]));
  const followed = [...stops.values()].some(Boolean);
  const programs = control.events.map(({ command: [program = ""] }) => program);
  if (!followed && !programs.some(findProgram)) {
    const tried = programs.length ? `; tried ${programs.join(", ")}` : "";
    throw new OsdError("command", `nothing reports changes of ${control.name}${tried}`);
  }
  let stopCommands: Cancel | undefined;
  let last: string | undefined = "";

  function restartSoon(): void {
    stopCommands = after(RESTART_MS, () => {
      stopCommands = undefined;
      check();
    });
  }

  function check(): void {
    const result = attempt(() => operate(control, backends, tuning));
    if (result instanceof OsdError) {
      // A back end that is followed says when its server is back. Otherwise only trying again can tell.
      if (!followed && !stopCommands) restartSoon();
      report(undefined, result);
      return;
    }
    const { state, backend } = result;
    if (backend.follow && stops.get(backend)) {
      stopCommands?.();
      stopCommands = undefined;
    } else if (programs.some(findProgram)) stopCommands ??= followCommands(control.events, match, check, restartSoon);
    report({ percent: percentOf(state, tuning), muted: state.muted, label: readingOf(control, state).label, state });
  }

  function report(level: Level | undefined, failure?: OsdError): void {
    const print = JSON.stringify(level ?? failure?.code);
    if (print === last) return;
    last = print;
    onLevel(level, failure);
  }

  check();
  return () => {
    for (const stop of [...stops.values(), stopCommands]) stop?.();
  };
}
