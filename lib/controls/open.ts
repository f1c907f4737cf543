import type { BackendKind, Control, Tuning } from "../settings/commands.ts";
import type { Backend, Open } from "./backend.ts";
import { DEFAULT_TIMEOUT, type Runner } from "./execute.ts";
import { type Match, patternsOf, prepare } from "./patterns.ts";

const KINDS: Record<BackendKind, () => Promise<{ open: Open }>> = {
  command: () => import("./backends/command.ts"),
  pulse: () => import("./backends/pulse.ts"),
  sysfs: () => import("./backends/sysfs.ts"),
  ddcutil: () => import("./backends/ddcutil.ts"),
  mpris: () => import("./backends/mpris.ts"),
  playerctl: () => import("./backends/playerctl.ts"),
};

const QUIETLY: Runner = { timeout: DEFAULT_TIMEOUT, debug: () => undefined };

/** Controls whose code is loaded, so that the event loop, which cannot wait for that, can open them. */
export interface Prepared {
  match: Match;
  /** The back ends in the order to try them. With a device asked for, only those that can be told one. */
  open(control: Control, tuning?: Tuning, runner?: Runner): Backend[];
}

/** Loads only the kinds that these controls name. It throws for a bad regex. */
export async function prepareControls(controls: readonly Control[]): Promise<Prepared> {
  const match = await prepare(patternsOf([], controls));
  const opens = new Map<BackendKind, Open>();
  for (const { kind } of controls.flatMap((control) => control.backends))
    if (!opens.has(kind)) opens.set(kind, (await KINDS[kind]()).open);
  return {
    match,
    open(control, tuning = {}, runner = QUIETLY) {
      const context = { ...runner, control, device: tuning.device ?? tuning.player, match };
      const backends = control.backends.flatMap((settings) => opens.get(settings.kind)?.(settings, context) ?? []);
      return context.device === undefined ? backends : backends.filter((backend) => backend.devices);
    },
  };
}
