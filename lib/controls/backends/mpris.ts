// A media player on the session bus.
import { type Method, type Player, Players } from "../../desktop/players.ts";
import type { PlayerAction } from "../../settings/commands.ts";
import { attempt, attemptAsync, OsdError } from "../../system/error.ts";
import { nextEvent } from "../../system/loop.ts";
import { leaveNote, readNote } from "../../system/runtime.ts";
import { type Backend, type Device, FinalError, noDevice, type Open, type State, UnknownDevice } from "../backend.ts";
import { statusAfter } from "../steps.ts";

const METHODS: Record<PlayerAction, Method> = {
  play_pause: "PlayPause",
  play: "Play",
  pause: "Pause",
  stop: "Stop",
  next: "Next",
  previous: "Previous",
};
/** It passes calls on to the player that was last active. */
const PROXY = "playerctld";
const LAST_PLAYER = "player";
const STATUSES = ["playing", "paused", "stopped"];
/** How long a player may take to say what it has done. On the last track, Next does nothing. */
const CHANGE_MS = 700;

const asDevice = (name: string): Device => ({ name, description: name });

function stateOf({ name, status, artist, title }: Player): State {
  return { units: 0, full: 100, muted: false, device: asDevice(name), track: { status, words: [artist, title] } };
}

export const open: Open = ({ name, subject }, context): Backend => {
  const players = new Players();
  const asked = context.device ?? (subject === "*" ? undefined : subject);
  let player: Player;

  /** `firefox` also means `firefox.instance_1_42`. */
  async function candidates(): Promise<string[]> {
    const names = await players.names();
    if (asked === undefined) return names;
    const named = names.filter((each) => `${each}.`.toLowerCase().startsWith(`${asked}.`.toLowerCase()));
    if (named.length === 0) throw new UnknownDevice(asked, names.map(asDevice), "player");
    return named;
  }

  async function choose(): Promise<Player> {
    const names = await candidates();
    const last = names.length > 1 ? readNote(LAST_PLAYER) : undefined;
    const rank = (each: Player): number =>
      each.name === PROXY ? -1 : 2 * STATUSES.indexOf(each.status) + Number(each.name !== last);
    const real = names.some((each) => each !== PROXY) || asked !== undefined;
    const [best] = real ? (await players.describe(names)).sort((a, b) => rank(a) - rank(b)) : [];
    if (!best) throw noDevice(context);
    return best;
  }

  async function play(actions: readonly PlayerAction[]): Promise<void> {
    const before = player;
    let changed = false;
    const unsubscribe = players.subscribe(() => {
      changed = true;
    });
    try {
      for (const action of actions) await players.send(before.name, METHODS[action]);
      leaveNote(LAST_PLAYER, before.name);
      const skipped = actions.some((action) => action === "next" || action === "previous");
      const status = statusAfter(before.status, actions);
      // Between two tracks a player may have none, or one whose title it has yet to read.
      const arrived = (): boolean =>
        skipped
          ? player.title !== before.title && player.title !== "" && !player.track.endsWith(player.title)
          : player.status === status;
      const deadline = performance.now() + CHANGE_MS;
      do {
        changed = false;
        // One that quits when it is stopped has nothing more to say.
        const now = await attemptAsync(() => players.describe([before.name]));
        if (now instanceof OsdError) player = { ...before, status };
        else player = now[0] ?? before;
        if (now instanceof OsdError || arrived() || performance.now() > deadline) return;
      } while (changed || (await nextEvent((callback) => players.subscribe(callback), deadline - performance.now())));
    } finally {
      unsubscribe();
    }
  }

  /** Once the bus is reached, playerctl could do no better. */
  async function final(work: () => Promise<void>): Promise<State> {
    players.connect();
    const failure = await attemptAsync(work);
    if (failure instanceof OsdError) throw new FinalError(failure.code, failure.message);
    return stateOf(player);
  }

  return {
    name,
    devices: async () => (await players.names()).map(asDevice),
    read: () =>
      final(async () => {
        player = await choose();
      }),
    play: (actions) => final(() => play(actions)),
    follow(onChange) {
      const unsubscribe = attempt(() => players.subscribe(onChange));
      return unsubscribe instanceof OsdError ? undefined : unsubscribe;
    },
    close: () => players.close(),
  };
};
