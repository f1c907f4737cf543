// Media players, over MPRIS.
import { OsdError } from "../system/error.ts";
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
const PATIENCE = 1500;
/** What a frozen player may cost the others. */
const CROWD_PATIENCE = 400;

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
  private readonly bus = new Bus("session");

  names(): string[] {
    const [names] = this.bus.call(busCall("ListNames"));
    return (Array.isArray(names) ? names.map(String) : [])
      .filter((name) => name.startsWith(PREFIX))
      .map((name) => name.slice(PREFIX.length))
      .sort();
  }

  /** Those of them that answer. If none does, that is thrown. */
  describe(names: readonly string[]): Player[] {
    const ask = (patience: number): (Player | OsdError)[] =>
      this.bus
        .callAll(names.map(asking), patience)
        .map((reply, index) => (reply instanceof BusError ? reply : playerFrom(names[index] ?? "", reply)));
    const answered = (replies: (Player | OsdError)[]): Player[] =>
      replies.filter((each): each is Player => !(each instanceof OsdError));
    const quick = names.length > 1 ? answered(ask(CROWD_PATIENCE)) : [];
    if (quick.length) return quick;
    const replies = ask(PATIENCE);
    if (answered(replies).length === 0 && replies[0]) throw replies[0];
    return answered(replies);
  }

  /** From now on `waitForChange` hears this player. */
  listenTo(name: string): void {
    const rule = `type='signal',sender='${PREFIX}${name}',path='${PATH}',member='PropertiesChanged'`;
    this.bus.call(busCall("AddMatch", "s", rule));
  }

  waitForChange(patience: number): boolean {
    return this.bus.waitForSignal(({ member }) => member === "PropertiesChanged", patience) !== undefined;
  }

  tell(name: string, method: Method): void {
    this.bus.call({ ...addressed(name), interface: PLAYER, member: method }, PATIENCE);
  }
}
