// Media players on a user's private bus.
import { until } from "./process.ts";

/** Ten minutes of nothing, with an artist and a title. */
export function track(artist, title) {
  const chunk = (id, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
    return Buffer.concat([
      Buffer.from(id),
      Buffer.from(Uint32Array.of(body.length).buffer),
      body,
      Buffer.alloc(body.length % 2),
    ]);
  };
  const format = Uint16Array.of(1, 1, 8000, 0, 8000, 0, 1, 8).buffer;
  const tags = chunk("LIST", "INFO", chunk("IART", `${artist}\0`), chunk("INAM", `${title}\0`));
  return chunk("RIFF", "WAVE", chunk("fmt ", format), tags, chunk("data", Buffer.alloc(4_800_000, 128)));
}

export const reports = (me, what, text) =>
  until(async () => (await me.shell(`playerctl ${what}`)).stdout.includes(text), text);
export const mpv = (me, ...args) => me.launch(["mpv", "--ao=null", "--no-terminal", "--idle", ...args]);

/** See fake-player.py for the behaviours. Its output names the calls that it has had. */
export async function fakePlayer(me, name, behaviour, title = name) {
  const player = me.launch(["/usr/bin/python3", `${import.meta.dir}/fake-player.py`, name, behaviour, title]);
  await until(
    () => player.stdout,
    () => `${name}: ${player.stderr}`,
  );
  return player;
}
