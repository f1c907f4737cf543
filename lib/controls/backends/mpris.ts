// A media player on the session bus: its track, or its own volume.
import type { Player } from "../../desktop/mpris/player.ts";
import { type KnownPlayer, type Method, type Players, sharedPlayers } from "../../desktop/mpris/players.ts";
import type { PlayerAction } from "../../settings/commands.ts";
import { attempt, attemptAsync, OsdError } from "../../system/error.ts";
import { after } from "../../system/loop.ts";
import { awaitChange, type Backend, finalIfFailed, noDevice, type Open, type State } from "../backend.ts";
import { asDevice, isIdle, pinPlayer, rankPlayers, rememberUse } from "../player-choice.ts";
import { parsePlayerList } from "../player-list.ts";
import { statusAfter } from "../steps.ts";

const ACTIONS: Record<PlayerAction, { method: Method; verb: string }> = {
  play_pause: { method: "PlayPause", verb: "play or pause" },
  play: { method: "Play", verb: "play" },
  pause: { method: "Pause", verb: "pause" },
  stop: { method: "Stop", verb: "stop" },
  next: { method: "Next", verb: "go to the next track" },
  previous: { method: "Previous", verb: "go to the previous track" },
};
/** How long a player may take to say what it has done. On the last track, Next does nothing. */
const CHANGE_MS = 700;
/** A player that has not answered by then is asked for its state, since it may have obeyed all the same. */
const UNANSWERED_MS = 300;

function canDo(player: Player, action: PlayerAction): boolean {
  const playing = player.status === "playing";
  if (action === "play_pause") return playing ? player.can.pause : player.can.play;
  // Some deny what they have done already.
  if (action === "play" || action === "pause") return playing === (action === "play") || player.can[action];
  return player.can[action];
}

function trackOf({ name, program, status, artist, title, fileName, cover }: Player, pending?: true): State {
  const track = { status, words: [artist, title || fileName], cover, pending };
  return { units: 0, full: 100, muted: false, device: { name, description: program }, track };
}

function volumeOf({ name, program, volume = 0 }: Player): State {
  return { units: Math.round(volume * 100), full: 100, muted: false, device: { name, description: program } };
}

/** Sends the actions, and gives the state once the player has shown their effect or has had the time to. */
async function perform(players: Players, before: KnownPlayer, actions: readonly PlayerAction[]): Promise<State> {
  const { name } = before;
  const skips = actions.some((action) => action === "next" || action === "previous");
  const status = statusAfter(before.status, actions);
  let reply: OsdError | "ok" | undefined;
  // Between two tracks a player may have none, or give the file's name until it has read the title.
  const hasArrived = (now: Player): boolean =>
    skips
      ? now.title !== before.title && now.title !== "" && now.title !== now.fileName
      : now.status === status && (reply === "ok" || status !== before.status);
  const stops: (() => void)[] = [];
  await new Promise<void>((resolve) => {
    let ended = false;
    const check = (): void => {
      const now = players.current(name);
      if (!now || hasArrived(now)) resolve();
    };
    // Not every player announces its changes.
    const ask = (): void => void attemptAsync(() => players.describe([name])).then(check);
    stops.push(players.subscribe(check), after(UNANSWERED_MS, ask), () => {
      ended = true;
    });
    const sending = attemptAsync(() => Promise.all(actions.map((each) => players.send(name, ACTIONS[each].method))));
    void sending.then((result) => {
      if (ended) return;
      reply = result instanceof OsdError ? result : "ok";
      if (reply !== "ok") return resolve();
      stops.push(after(CHANGE_MS, resolve));
      ask();
    });
  });
  for (const stop of stops) stop();
  const now = players.current(name);
  if (!now) {
    if (status !== "stopped" && reply !== "ok") throw new OsdError("command", `${before.program} has quit`);
    return trackOf({ ...before, status });
  }
  const moved = now.status !== before.status || now.track !== before.track || now.title !== before.title;
  if (reply instanceof OsdError && !moved) throw reply;
  const isLate = !hasArrived(now) || (before.status === "stopped" && now.status === "playing" && now.title === "");
  return trackOf(now, isLate || undefined);
}

export const open: Open = ({ name, kind, subject }, context): Backend => {
  const { players, release } = sharedPlayers();
  const list = parsePlayerList(context.device, subject);
  /** As the last read found them, best first. */
  let ranked: KnownPlayer[] = [];

  /** Once the bus is reached, playerctl could do no better. */
  async function read(stateOf: () => State): Promise<State> {
    players.connect();
    return finalIfFailed(async () => {
      ranked = await rankPlayers(players, list, context);
      return stateOf();
    });
  }

  function best(): KnownPlayer {
    const [player] = ranked;
    if (!player) throw noDevice(context);
    return player;
  }

  function bestThat(can: (player: Player) => boolean, verb: string): KnownPlayer {
    const found = ranked.find((player) => !isIdle(player) && can(player));
    if (found) return found;
    throw new OsdError("command", `${best().program} ${isIdle(best()) ? "has nothing to play" : `cannot ${verb}`}`);
  }

  /** Presses that were folded together may be meant for different players. */
  async function play(actions: readonly PlayerAction[]): Promise<State> {
    const [action] = actions;
    if (action === undefined) return trackOf(best());
    const player = bestThat((each) => canDo(each, action), ACTIONS[action].verb);
    const different = actions.findIndex((each) => each !== action);
    const count = different < 0 ? actions.length : different;
    rememberUse(player, ranked);
    const state = await perform(players, player, actions.slice(0, count));
    if (count === actions.length) return state;
    ranked = await rankPlayers(players, list, context);
    return play(actions.slice(count));
  }

  async function advance(count: number): Promise<State> {
    const ring = ranked.filter((player) => !isIdle(player)).sort((a, b) => (a.name < b.name ? -1 : 1));
    const next = ring[(ring.indexOf(best()) + count) % ring.length] ?? best();
    pinPlayer(next, ranked);
    return trackOf(next);
  }

  const withVolume = (): KnownPlayer => bestThat(({ volume }) => volume !== undefined, "change its volume");

  async function setVolume(units: number, from: State): Promise<State> {
    const player = withVolume();
    await players.setVolume(player.name, units / 100);
    const state = await awaitChange(async () => {
      const [now] = await players.describe([player.name]);
      if (!now) throw new OsdError("command", `${player.program} has quit`);
      return volumeOf(now);
    }, from);
    if (state.units === from.units) throw new OsdError("command", `${player.program} ignores changes of its volume`);
    return state;
  }

  const common: Omit<Backend, "read"> = {
    name,
    devices: async () => (await players.names()).map(asDevice),
    follow(onChange) {
      const unsubscribe = attempt(() => players.subscribe(onChange));
      return unsubscribe instanceof OsdError ? undefined : unsubscribe;
    },
    close: release,
  };
  if (kind === "mprisVolume")
    return {
      ...common,
      read: () => read(() => volumeOf(withVolume())),
      set: (units, from) => finalIfFailed(() => setVolume(units, from)),
    };
  return {
    ...common,
    read: () => read(() => trackOf(best())),
    play: (actions) => finalIfFailed(() => play(actions)),
    advance,
  };
};
