// Which media player a key means.
import type { Player } from "../desktop/mpris/player.ts";
import { type KnownPlayer, type Players, PROXY } from "../desktop/mpris/players.ts";
import { leaveNote, readNote } from "../system/runtime.ts";
import { type Context, type Device, noDevice, UnknownDevice } from "./backend.ts";
import { ANY_PLAYER, type PlayerList } from "./player-list.ts";

/** The player that our last key went to. It is kept in a note, for a press with no daemon and for the next daemon. */
interface LastChoice {
  name: string;
  /** Set by `next_device`, whose choice beats the players that were playing then. */
  pin?: { owner: string; at: number; playing: string[] };
}

const NOTE = "player";

function readChoice(): LastChoice {
  const [name = "", owner, at, ...playing] = readNote(NOTE)?.split(" ") ?? [];
  return { name, pin: owner === undefined ? undefined : { owner, at: Number(at), playing } };
}

function saveChoice({ name, pin }: LastChoice): void {
  leaveNote(NOTE, [name, ...(pin ? [pin.owner, pin.at, ...pin.playing] : [])].join(" "));
}

export const asDevice = (name: string): Device => ({ name, description: name });

/** A browser stays on the bus with nothing to play, and accepts every call. */
export const isIdle = ({ status, can }: Player): boolean => status !== "playing" && !can.play;

/** `firefox` also means `firefox.instance_1_42`. */
const isNamed = (name: string, asked: string): boolean =>
  `${name}.`.toLowerCase().startsWith(`${asked}.`.toLowerCase());

/** Its place in the list, or -1 if it may not be used. A player that is named is never ignored. */
function preferenceOf(name: string, { preferred, ignored }: PlayerList): number {
  const place = preferred.findIndex((each) => isNamed(name, each));
  if (place >= 0) return place;
  return name === PROXY || ignored.some((each) => isNamed(name, each)) ? -1 : preferred.indexOf(ANY_PLAYER);
}

const playingOwners = (all: readonly KnownPlayer[]): string[] =>
  all.filter(({ status }) => status === "playing").map(({ owner }) => owner);

/** A choice by `next_device` holds until another player starts or is worked. */
function validPin({ pin }: LastChoice, all: readonly KnownPlayer[]): LastChoice["pin"] {
  if (!pin) return undefined;
  const others = all.filter(({ owner }) => owner !== pin.owner);
  const playing = playingOwners(others);
  const overtaken = others.some(({ usedAt }) => usedAt > pin.at) || playing.some((each) => !pin.playing.includes(each));
  return overtaken || others.length === all.length ? undefined : { ...pin, playing };
}

/** The players that may get a key, the one that is most likely meant first. Throws if there is none. */
export async function rankPlayers(players: Players, list: PlayerList, context: Context): Promise<KnownPlayer[]> {
  const present = await players.names();
  const names = present.filter((name) => preferenceOf(name, list) >= 0);
  if (names.length === 0 && !list.preferred.includes(ANY_PLAYER))
    throw new UnknownDevice(list.preferred.join(","), present.map(asDevice), "player");
  const [described, proxyOrder] = await Promise.all([
    players.describe(names),
    names.length > 1 && present.includes(PROXY) ? players.proxyOrder() : ([] as string[]),
  ]);
  // VLC has two names, `vlc` and that of its instance.
  const all = described.filter(({ owner }, index) => described.findIndex((each) => each.owner === owner) === index);
  if (all.length === 0) throw noDevice(context);
  if (all.length === 1) return all;
  const last = readChoice();
  const pinned = validPin(last, all)?.owner;
  // Lower is better, and an earlier rule wins.
  const rules: ((player: KnownPlayer) => number | boolean)[] = [
    isIdle,
    ({ owner }) => owner !== pinned,
    ({ name }) => preferenceOf(name, list),
    ({ status }) => status !== "playing",
    ({ usedAt }) => -usedAt,
    ({ name }) => (proxyOrder.includes(name) ? proxyOrder.indexOf(name) : proxyOrder.length),
    ({ name }) => name !== last.name,
    ({ status }) => status !== "paused",
  ];
  return all.sort((a, b) => rules.map((rule) => Number(rule(a)) - Number(rule(b))).find(Boolean) ?? 0);
}

export function rememberUse({ name, owner }: KnownPlayer, all: readonly KnownPlayer[]): void {
  const pin = validPin(readChoice(), all);
  saveChoice({ name, pin: pin?.owner === owner ? pin : undefined });
}

/** Gives this player the keys, also while another plays. */
export function pinPlayer({ name, owner }: KnownPlayer, all: readonly KnownPlayer[]): void {
  saveChoice({ name, pin: { owner, at: Date.now(), playing: playingOwners(all) } });
}
