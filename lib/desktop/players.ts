// Media players, over MPRIS.
import { OsdError } from "../system/error.ts";
import type { Cancel } from "../system/loop.ts";
import { Bus, BusError, busCall, type Call } from "./dbus/bus.ts";

export interface Player {
  /** Its bus name less the common start: `mpv`, `firefox.instance_1_42`. */
  name: string;
  status: "playing" | "paused" | "stopped";
  artist: string;
  title: string;
  /** Differs from track to track, even where they have no title. */
  track: string;
}

export type Method = "PlayPause" | "Play" | "Pause" | "Stop" | "Next" | "Previous";

const PREFIX = "org.mpris.MediaPlayer2.";
const PATH = "/org/mpris/MediaPlayer2";
const PLAYER = "org.mpris.MediaPlayer2.Player";
const PROPERTIES = "org.freedesktop.DBus.Properties";
const CALL_TIMEOUT_MS = 1500;
/** What a frozen player may cost the others. */
const CROWD_TIMEOUT_MS = 400;
const MATCH_RULES = [
  `type='signal',path='${PATH}',member='PropertiesChanged'`,
  "type='signal',member='NameOwnerChanged',arg0namespace='org.mpris.MediaPlayer2'",
];

const addressed = (name: string): Pick<Call, "destination" | "path" | "autoStart"> => ({
  destination: PREFIX + name,
  path: PATH,
  autoStart: false,
});
const asking = (name: string): Call => ({
  ...addressed(name),
  interface: PROPERTIES,
  member: "GetAll",
  signature: "s",
  body: [PLAYER],
});

/** Players give a list or a string for the artist, and anything at all now and then. */
const textOf = (value: unknown): string =>
  [value]
    .flat()
    .filter((each) => typeof each === "string" && each.trim())
    .join(", ");

function playerFrom(name: string, [properties]: unknown[]): Player {
  const { PlaybackStatus, Metadata } = Object(properties) as Record<string, unknown>;
  const metadata = Object(Metadata) as Record<string, unknown>;
  return {
    name,
    status: PlaybackStatus === "Playing" ? "playing" : PlaybackStatus === "Paused" ? "paused" : "stopped",
    artist: textOf(metadata["xesam:artist"]),
    title: textOf(metadata["xesam:title"]),
    track: textOf([metadata["mpris:trackid"], metadata["xesam:url"]]),
  };
}

export class Players {
  private bus: Bus | undefined;
  private matching = false;
  private readonly listeners = new Set<() => void>();

  /** Connects, also again after a loss. Throws if there is no session bus. */
  connect(): Bus {
    if (!this.bus || this.bus.closed) {
      const changed = (): void => {
        for (const listener of [...this.listeners]) listener();
      };
      this.bus = new Bus("session");
      this.bus.listen(({ member }) => member !== "NameAcquired" && changed(), changed);
      this.matching = false;
    }
    this.match(this.bus);
    return this.bus;
  }

  async names(): Promise<string[]> {
    const [names] = await this.connect().call(busCall("ListNames"));
    return (Array.isArray(names) ? names.map(String) : [])
      .filter((name) => name.startsWith(PREFIX))
      .map((name) => name.slice(PREFIX.length))
      .sort();
  }

  /** Those of them that answer. If none does, that is thrown. */
  async describe(names: readonly string[]): Promise<Player[]> {
    const ask = async (timeout: number): Promise<(Player | OsdError)[]> =>
      (await this.connect().callAll(names.map(asking), timeout)).map((reply, index) =>
        reply instanceof BusError ? reply : playerFrom(names[index] ?? "", reply),
      );
    const answered = (replies: (Player | OsdError)[]): Player[] =>
      replies.filter((each): each is Player => !(each instanceof OsdError));
    const quick = names.length > 1 ? answered(await ask(CROWD_TIMEOUT_MS)) : [];
    if (quick.length) return quick;
    const replies = await ask(CALL_TIMEOUT_MS);
    if (answered(replies).length === 0 && replies[0]) throw replies[0];
    return answered(replies);
  }

  /** Calls back when a player comes, goes or changes. Throws if there is no session bus. */
  subscribe(listener: () => void): Cancel {
    const bus = this.connect();
    this.listeners.add(listener);
    this.match(bus);
    return () => this.listeners.delete(listener);
  }

  async send(name: string, method: Method): Promise<void> {
    await this.connect().call({ ...addressed(name), interface: PLAYER, member: method }, CALL_TIMEOUT_MS);
  }

  close(): void {
    this.bus?.close();
  }

  /** The bus keeps the order of calls, so these need not be awaited. A lost bus reaches the listeners. */
  private match(bus: Bus): void {
    if (this.matching || this.listeners.size === 0) return;
    this.matching = true;
    bus.callAll(MATCH_RULES.map((rule) => busCall("AddMatch", "s", rule))).catch(() => undefined);
  }
}
