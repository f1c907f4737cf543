// The media players on the session bus, and when each was last in use.
import { attemptAsync, OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { Bus, type BusCall, BusError, busCall, NO_REPLY } from "../dbus/bus.ts";
import type { BusMessage } from "../dbus/wire.ts";
import { type Player, type Properties, playerFrom, programOf } from "./player.ts";

export type Method = "PlayPause" | "Play" | "Pause" | "Stop" | "Next" | "Previous";

export interface KnownPlayer extends Player {
  /** Its connection's unique name, which a later run of the same program does not share. */
  owner: string;
  /** When it was last seen to be worked, in ms since 1970; 0 for never. */
  usedAt: number;
}

interface Entry {
  owner: string;
  properties: Properties;
  usedAt: number;
  /** It has let a call time out, so nobody waits for it while another player answers. */
  silent: boolean;
}

/** playerctld is no player: it passes calls on to the one that changed last. */
export const PROXY = "playerctld";
const CALL_TIMEOUT_MS = 1500;
/** What a frozen player may cost the others. */
const CROWD_TIMEOUT_MS = 400;
const PREFIX = "org.mpris.MediaPlayer2.";
const PATH = "/org/mpris/MediaPlayer2";
const PLAYER = "org.mpris.MediaPlayer2.Player";
const MATCH_RULES = [
  `type='signal',path='${PATH}',member='PropertiesChanged'`,
  `type='signal',path='${PATH}',member='Seeked'`,
  "type='signal',sender='org.freedesktop.DBus',member='NameOwnerChanged',arg0namespace='org.mpris.MediaPlayer2'",
];
/** Only these are kept, so that a player cannot fill our memory with others. */
const KEPT = /^(PlaybackStatus|Metadata|Volume|Can(Play|Pause|Control|GoNext|GoPrevious))$/;

function propertyCall(name: string, member: string, signature: string, ...body: unknown[]): BusCall {
  const address = { destination: PREFIX + name, path: PATH, autoStart: false };
  return { ...address, interface: "org.freedesktop.DBus.Properties", member, signature, body };
}

const isTimeout = (reply: unknown): boolean => reply instanceof BusError && reply.errorName === NO_REPLY;

const noAnswer = (name: string): OsdError =>
  Object.assign(new OsdError("command", `${programOf(name)} does not answer`), { icon: "media" });

/** Starting, pausing and choosing another track while paused all show that somebody works it. */
function wasWorked(before: Player, now: Player): boolean {
  if ((before.status === "playing") !== (now.status === "playing")) return true;
  return now.status !== "playing" && before.title !== "" && now.title !== "" && now.title !== before.title;
}

let shared: { players: Players; users: number } | undefined;

/** A process has one `Players`, so that all its controls know the same history. `release` ends this use of it. */
export function sharedPlayers(): { players: Players; release: Cancel } {
  shared ??= { players: new Players(), users: 0 };
  const mine = shared;
  mine.users++;
  let released = false;
  const release = (): void => {
    if (released) return;
    released = true;
    if (--mine.users > 0) return;
    shared = undefined;
    mine.players.close();
  };
  return { players: mine.players, release };
}

export class Players {
  private bus: Bus | undefined;
  private readonly entries = new Map<string, Entry>();
  private readonly listeners = new Set<() => void>();

  /** Connects, also again after a loss. Throws if there is no session bus. */
  connect(): Bus {
    if (this.bus && !this.bus.closed) return this.bus;
    this.entries.clear();
    this.bus = new Bus("session");
    this.bus.listen(
      (message) => this.onSignal(message),
      () => this.notify(),
    );
    // The bus keeps the order of calls, so these need not be awaited. A lost bus reaches the listeners.
    this.bus.callAll(MATCH_RULES.map((rule) => busCall("AddMatch", "s", rule))).catch(() => undefined);
    return this.bus;
  }

  async names(): Promise<string[]> {
    const [names] = await this.connect().call(busCall("ListNames"));
    return (Array.isArray(names) ? names.map(String) : [])
      .filter((name) => name.startsWith(PREFIX))
      .map((name) => name.slice(PREFIX.length))
      .sort();
  }

  /** Asks these players for their state, and gives those that answer. If none does in time, that is thrown. */
  async describe(names: readonly string[]): Promise<KnownPlayer[]> {
    const answered = new Set<string>();
    const asked = names.map((name) => ({
      expected: !this.entries.get(name)?.silent,
      done: attemptAsync(async () => void ((await this.fetch(name)) && answered.add(name))),
    }));
    const expected = asked.filter((each) => each.expected);
    await new Promise<void>((resolve) => {
      const cancelTimeout = after(CROWD_TIMEOUT_MS, resolve);
      void Promise.all(expected.map(({ done }) => done)).then(() => {
        cancelTimeout();
        resolve();
      });
    });
    const failures = answered.size ? [] : await Promise.all(asked.map(({ done }) => done));
    const failure = failures.find((each) => each instanceof OsdError);
    if (failure && answered.size === 0) throw failure;
    return names.flatMap((name) => (answered.has(name) && this.current(name)) || []);
  }

  /** What its answers and signals have said so far. Undefined once it has quit. */
  current(name: string): KnownPlayer | undefined {
    const entry = this.entries.get(name);
    return entry && { ...playerFrom(name, entry.properties), owner: entry.owner, usedAt: entry.usedAt };
  }

  /** The players as playerctld orders them, the last active first. */
  async proxyOrder(): Promise<string[]> {
    const call = propertyCall(PROXY, "Get", "ss", "com.github.altdesktop.playerctld", "PlayerNames");
    const [reply] = await this.connect().callAll([call], CROWD_TIMEOUT_MS);
    const names = Array.isArray(reply) && Array.isArray(reply[0]) ? reply[0] : [];
    return names.map((name) => String(name).slice(PREFIX.length));
  }

  /** Calls back when a player comes, goes or changes. Throws if there is no session bus. */
  subscribe(listener: () => void): Cancel {
    this.connect();
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async send(name: string, method: Method): Promise<void> {
    const entry = this.entries.get(name);
    if (entry) entry.usedAt = Date.now();
    const call = { destination: PREFIX + name, path: PATH, autoStart: false, interface: PLAYER, member: method };
    await this.call(name, call);
  }

  async setVolume(name: string, volume: number): Promise<void> {
    await this.call(name, propertyCall(name, "Set", "ssv", PLAYER, "Volume", ["d", volume]));
  }

  close(): void {
    this.bus?.close();
  }

  private async call(name: string, call: BusCall): Promise<void> {
    const [reply] = await this.connect().callAll([call], CALL_TIMEOUT_MS);
    if (reply instanceof BusError) throw isTimeout(reply) ? noAnswer(name) : reply;
  }

  /** False if the player has quit. Throws if it does not answer. */
  private async fetch(name: string): Promise<boolean> {
    const bus = this.connect();
    const asking = bus.callAll([propertyCall(name, "GetAll", "s", PLAYER)], CALL_TIMEOUT_MS);
    const [entry, [reply]] = await Promise.all([this.entries.get(name) ?? this.add(name), asking]);
    if (!entry || this.entries.get(name) !== entry) return false;
    entry.silent = isTimeout(reply);
    if (entry.silent) throw noAnswer(name);
    if (Array.isArray(reply)) this.update(name, entry, reply[0], {});
    else {
      // Metadata that is too large to read, or that the player fails to give, need not hide the status.
      const [status] = await bus.callAll([propertyCall(name, "Get", "ss", PLAYER, "PlaybackStatus")], CROWD_TIMEOUT_MS);
      this.update(name, entry, { PlaybackStatus: Array.isArray(status) ? status[0] : undefined }, {});
    }
    return true;
  }

  private async add(name: string): Promise<Entry | undefined> {
    const [reply] = await this.connect().callAll([busCall("GetNameOwner", "s", PREFIX + name)]);
    if (Array.isArray(reply) && !this.entries.has(name))
      this.entries.set(name, { owner: String(reply[0]), properties: {}, usedAt: 0, silent: false });
    return this.entries.get(name);
  }

  private update(name: string, entry: Entry, changed: unknown, base: Properties): void {
    const before = "PlaybackStatus" in entry.properties ? playerFrom(name, entry.properties) : undefined;
    const kept = Object.entries(Object(changed) as Properties).filter(([key]) => KEPT.test(key));
    entry.properties = { ...base, ...Object.fromEntries(kept) };
    if (before && wasWorked(before, playerFrom(name, entry.properties))) entry.usedAt = Date.now();
  }

  private onSignal({ member, sender, body }: BusMessage): void {
    if (member === "NameOwnerChanged") this.onOwnerChanged(String(body[0]).slice(PREFIX.length), String(body[2]));
    else if (member !== "PropertiesChanged" && member !== "Seeked") return;
    for (const [name, entry] of this.entries) {
      if (entry.owner !== sender) continue;
      entry.silent = false;
      if (member === "Seeked" && this.current(name)?.status === "paused") entry.usedAt = Date.now();
      if (member === "PropertiesChanged" && body[0] === PLAYER) this.update(name, entry, body[1], entry.properties);
    }
    if (member !== "Seeked") this.notify();
  }

  private onOwnerChanged(name: string, owner: string): void {
    this.entries.delete(name);
    if (!owner) return;
    // A new player has played nothing yet, so finding it playing counts as use.
    this.entries.set(name, { owner, properties: { PlaybackStatus: "Stopped" }, usedAt: 0, silent: false });
    void attemptAsync(() => this.fetch(name));
  }

  private notify(): void {
    for (const listener of [...this.listeners]) listener();
  }
}

/** Keeps the history of players for as long as the process runs. With no session bus it does nothing. */
export function trackPlayers(): void {
  const { players } = sharedPlayers();
  void attemptAsync(async () => players.describe(await players.names()));
}
