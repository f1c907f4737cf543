// What a media player says of itself. Any property may be missing or of the wrong type.
import { asText } from "../../input/decode.ts";
import { percentDecoded } from "../../input/percent.ts";

export type PlaybackStatus = "playing" | "paused" | "stopped";
export type Properties = Record<string, unknown>;

export interface Player {
  /** Its bus name less the common start: `mpv`, `firefox.instance_1_42`. */
  name: string;
  /** The name without the instance, for people to read. */
  program: string;
  status: PlaybackStatus;
  artist: string;
  title: string;
  /** The name of the file that it plays, if it plays one. */
  fileName: string;
  /** Differs from track to track, even where they have no title. */
  track: string;
  /** The URL of the cover: `file:`, `data:` or a web address. */
  cover: string | undefined;
  /** 1 is its full volume. */
  volume: number | undefined;
  /** It can do all that it does not deny. */
  can: Record<"play" | "pause" | "stop" | "next" | "previous", boolean>;
}

const MAX_TEXT_CHARACTERS = 1000;
const MAX_ARTISTS = 50;
const MAX_COVER_CHARACTERS = 8 * 2 ** 20;

/** Players give a list or a string for the artist. */
function textOf(value: unknown): string {
  return (Array.isArray(value) ? value.slice(0, MAX_ARTISTS) : [value])
    .flatMap((each) => (typeof each === "string" && each.slice(0, MAX_TEXT_CHARACTERS).trim()) || [])
    .join(", ")
    .slice(0, MAX_TEXT_CHARACTERS);
}

export function fileNameOf(url: string): string {
  const name = url.slice(url.lastIndexOf("/") + 1);
  if (url.startsWith("/")) return name;
  return /^file:/i.test(url) ? asText(percentDecoded(name)) : "";
}

function statusOf(value: unknown): PlaybackStatus {
  const word = textOf(value).toLowerCase();
  return word === "playing" || word === "paused" ? word : "stopped";
}

export const programOf = (name: string): string => name.replace(/\.instance.*/, "");

export function playerFrom(name: string, properties: Properties): Player {
  const metadata = Object(properties.Metadata) as Properties;
  const { "xesam:url": url, "mpris:artUrl": cover } = metadata;
  const { Volume: volume } = properties;
  const can = (property: string): boolean => properties[property] !== false;
  return {
    name,
    program: programOf(name),
    status: statusOf(properties.PlaybackStatus),
    artist: textOf(metadata["xesam:artist"]),
    title: textOf(metadata["xesam:title"]),
    fileName: fileNameOf(textOf(url)),
    track: textOf([metadata["mpris:trackid"], url]),
    cover: typeof cover === "string" && cover && cover.length <= MAX_COVER_CHARACTERS ? cover : undefined,
    volume: typeof volume === "number" && Number.isFinite(volume) ? Math.max(0, volume) : undefined,
    can: {
      play: can("CanPlay"),
      pause: can("CanPause"),
      stop: can("CanControl"),
      next: can("CanGoNext"),
      previous: can("CanGoPrevious"),
    },
  };
}
