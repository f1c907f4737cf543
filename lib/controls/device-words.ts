// The words that stand in a device's place whatever the back end: `all`, and `active` for the screen with the focus.
import { BACKLIGHTS } from "../desktop/lights.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import { ALL_DEVICES, type Backend, type Context } from "./backend.ts";
import { openBackends } from "./open.ts";
import { type Job, type Outcome, operate } from "./operate.ts";
import { type Change, mutedAfter } from "./steps.ts";

/** The devices that the word stands for now. Undefined among them is the default one. */
async function resolve({ control, device }: Context, backends: readonly Backend[]): Promise<(string | undefined)[]> {
  if (device === ALL_DEVICES) return (await Promise.all(backends.map((each) => each.allDevices?.() ?? []))).flat();
  const isScreen = control.backends.some(({ kind, subject }) => kind === "ddcutil" || subject === BACKLIGHTS);
  return isScreen ? [await (await import("../desktop/focused-connector.ts")).focusedConnector()] : [];
}

/** A toggle must move all the devices the same way: it mutes them unless every one is muted. */
function withoutToggles(changes: readonly Change[], allMuted: boolean): Change[] {
  let muted = allMuted;
  return changes.map((change) => {
    muted = mutedAfter(muted, change);
    return change.action === "toggle" ? { ...change, action: muted ? "mute" : "unmute" } : change;
  });
}

/** Each device steps from its own level. The state is that of the first, and is muted only if all are. */
export async function operateOnEach(context: Context, backends: readonly Backend[], job: Job): Promise<Outcome> {
  const { control } = context;
  const names = await resolve(context, backends);
  // To a user's own back end the word is a name like any other.
  if (names.length === 0) return operate(control, backends, job);
  const members = await Promise.all(
    [...new Set(names)].map(async (device) => ({ device, chain: await openBackends({ ...context, device }) })),
  );
  /** A device that fails does not keep the others from changing. */
  const applyToAll = async (changes: readonly Change[]): Promise<Outcome[]> => {
    const results = await Promise.all(
      members.map(({ device, chain }) =>
        attemptAsync(() => operate(control, chain, { ...job, device, changes: () => changes })),
      ),
    );
    return results.map((result) => {
      if (result instanceof OsdError) throw result;
      return result;
    });
  };
  const allMuted = (outcomes: readonly Outcome[]): boolean => outcomes.every(({ state }) => state.muted);
  try {
    const changes = job.changes?.() ?? [];
    const toggles = changes.some(({ action }) => action === "toggle");
    const outcomes = await applyToAll(toggles ? withoutToggles(changes, allMuted(await applyToAll([]))) : changes);
    const [{ state, backend }] = outcomes as [Outcome];
    // Events come from the control's own back ends, which outlive these.
    const own = backends.find(({ name }) => name === backend.name) ?? backend;
    return { state: { ...state, muted: allMuted(outcomes) }, backend: own };
  } finally {
    for (const backend of members.flatMap(({ chain }) => chain)) backend.close?.();
  }
}
