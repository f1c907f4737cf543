// Which sources a microphone key means. While all of `silencers` are muted, a recording of the source is silent.
import type { Connection } from "../../desktop/pulse/connection.ts";
import { findDevice, isDummy, listDevices, type SoundDevice } from "../../desktop/pulse/devices.ts";
import { devicesOfGroup, listStreams } from "../../desktop/pulse/streams.ts";
import { attemptAsync, OsdError, quote } from "../../system/error.ts";
import { execute, PLAIN_LOCALE, type Runner, succeeded } from "../execute.ts";
import { originsOf, parseLinks } from "./links.ts";

export interface Selection {
  /** The device whose level is shown and changed. */
  device: SoundDevice;
  silencers: SoundDevice[];
  /** A source that ignores its mute. It is muted with the others, for the sake of programs that show its state. */
  virtual?: SoundDevice;
  /** Why it cannot be muted. */
  obstacle?: string;
}

export const single = (device: SoundDevice): Selection => ({ device, silencers: [device] });

export const isMicrophone = (source: SoundDevice): boolean => source.monitorOf === undefined && !isDummy(source);

/** Whether programs' sound reaches the speakers through this monitor, so that muting it would silence them. */
async function carriesPlayback(server: Connection, monitor: SoundDevice, isDefaultSink: boolean): Promise<boolean> {
  const [playing, recording] = await Promise.all([listStreams(server, "sink"), listStreams(server, "source")]);
  const inUse = isDefaultSink || playing.some(({ device, fromProgram }) => fromProgram && device === monitor.monitorOf);
  // An echo canceller may also record a monitor, but it records a microphone too.
  const isLoopback = (group: string | undefined): boolean =>
    devicesOfGroup(recording, group).length === 1 && devicesOfGroup(playing, group).length > 0;
  return inUse && recording.some(({ device, group }) => device === monitor.index && isLoopback(group));
}

/**
 * The monitor of a null sink is how noise filters offer their result. That of the speakers is the default only by
 * mistake or for lack of a microphone, so the first microphone is meant too.
 */
async function selectMonitor(server: Connection, monitor: SoundDevice): Promise<Selection | undefined> {
  const [sources, defaultSink] = await Promise.all([listDevices(server, "source"), findDevice(server, "sink")]);
  const isDefaultSink = defaultSink?.index === monitor.monitorOf;
  const sink = (await listDevices(server, "sink")).find(({ index }) => index === monitor.monitorOf);
  const isFilter = sink?.kind === "null" && !isDefaultSink && !isDummy(sink);
  const device = isFilter ? monitor : sources.find((each) => isMicrophone(each) && each.plugged && !each.ignoresVolume);
  if (!device) return undefined;
  const obstacle = (await carriesPlayback(server, monitor, isDefaultSink))
    ? `the speakers play through the default source, ${quote(monitor.name)}`
    : undefined;
  return { device, silencers: [...new Set([monitor, device])], obstacle };
}

/** Muting a source such as that of EasyEffects does nothing, so the microphones that feed it are muted. */
async function selectVirtual(server: Connection, virtual: SoundDevice, runner: Runner): Promise<Selection> {
  const [sources, sinks] = await Promise.all([listDevices(server, "source"), listDevices(server, "sink")]);
  const microphones = sources.filter((each) => isMicrophone(each) && !each.ignoresVolume);
  // pw-link knows only this machine's server.
  const listing = !server.address.places.every((place) => place.startsWith("/"))
    ? undefined
    : await attemptAsync(async () => succeeded(await execute(["pw-link", "--links"], runner, PLAIN_LOCALE)));
  const links = parseLinks(listing === undefined || listing instanceof OsdError ? "" : listing.stdout);
  const origins = originsOf(virtual.name, links, new Set([...microphones, ...sinks].map(({ name }) => name)));
  const feeding = microphones.filter(({ name }) => origins.includes(name));
  // EasyEffects makes its links only while a program records, and until then it may choose any microphone.
  const silencers = origins.length ? feeding : microphones;
  const other = origins.find((origin) => !feeding.some(({ name }) => name === origin));
  const cause = other === undefined ? "no microphone feeds it" : `${quote(other)} plays into it`;
  const obstacle =
    other !== undefined || silencers.length === 0 ? `${quote(virtual.name)} ignores its mute, and ${cause}` : undefined;
  return { device: silencers[0] ?? virtual, silencers, virtual, obstacle };
}

/** For a source that was named, or is in use. */
export function selectSource(server: Connection, source: SoundDevice, runner: Runner): Promise<Selection> | Selection {
  return source.ignoresVolume ? selectVirtual(server, source, runner) : single(source);
}

async function selectAsDefault(
  server: Connection,
  source: SoundDevice | undefined,
  runner: Runner,
): Promise<Selection | undefined> {
  if (source?.monitorOf !== undefined) return selectMonitor(server, source);
  const found =
    source && !isDummy(source)
      ? source
      : (await listDevices(server, "source")).find((each) => isMicrophone(each) && each.plugged);
  return found && selectSource(server, found, runner);
}

/** For the default source. libpulse's settings can give its programs another default, which must be silent too. */
export async function selectDefault(
  server: Connection,
  source: SoundDevice | undefined,
  runner: Runner,
): Promise<Selection | undefined> {
  const usual = await selectAsDefault(server, source, runner);
  const { preferredSource } = server.address;
  const preferred = preferredSource === undefined ? undefined : await findDevice(server, "source", preferredSource);
  const other = preferred && preferred.name !== source?.name && (await selectAsDefault(server, preferred, runner));
  if (!usual || !other) return usual ?? (other || undefined);
  return { ...usual, silencers: [...usual.silencers, ...other.silencers], obstacle: usual.obstacle ?? other.obstacle };
}
