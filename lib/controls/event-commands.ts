import { LineReader } from "../input/reader.ts";
import type { EventSource } from "../settings/commands.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { Child } from "../system/spawn.ts";
import { PLAIN_LOCALE } from "./execute.ts";
import type { Match } from "./patterns.ts";

/** One change prints several lines; they are read as one. */
const SETTLE_MS = 10;
/** An event program prints nothing when it has connected, so the level is read once more after this long. */
const CONNECT_MS = 300;

/** Follows the first of the programs that stays up. `onEnd` is called when it ends, or when none is left to try. */
export function followCommands(
  sources: readonly EventSource[],
  match: Match,
  onChange: () => void,
  onEnd: () => void,
): Cancel {
  const [source, ...rest] = sources;
  if (!source) return after(0, onEnd);
  const child = attempt(() => new Child(source.command, PLAIN_LOCALE));
  if (child instanceof OsdError) return followCommands(rest, match, onChange, onEnd);
  const started = performance.now();
  const { regex } = source;
  let pending: Cancel | undefined;
  const soon = (): void => {
    pending ??= after(SETTLE_MS, () => {
      pending = undefined;
      onChange();
    });
  };
  const cancelCatchUp = after(CONNECT_MS, soon);
  const readers = [
    new LineReader(child.stderr, { name: "events", onLines: () => undefined, onEnd: () => undefined }),
    new LineReader(child.stdout, {
      name: "events",
      onLines: (lines) => {
        if (!regex || lines.some((line) => match(regex, line).length > 0)) soon();
      },
      onEnd: () => {
        stop();
        const neverConnected = performance.now() - started < CONNECT_MS;
        stop = followCommands(neverConnected ? rest : [], match, onChange, onEnd);
      },
    }),
  ];
  let stop = (): void => {
    cancelCatchUp();
    pending?.();
    for (const reader of readers) reader.pause();
    child.end();
  };
  return () => stop();
}
