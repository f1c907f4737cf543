import { faultAt } from "../formats/tree.ts";
import type { ControlSettings, Pattern, Preset } from "../settings/commands.ts";
import { BUILT_IN } from "../settings/locations.ts";

/** Each match as its groups, or as the whole match where the regex has none. */
export type Match = (pattern: Pattern, text: string) => (string | undefined)[][];

/** A level is in the first few matches; stopping there keeps a regex that matches everywhere linear. */
const MAX_MATCHES = 32;

export function patternsOf(presets: readonly Preset[], controls: readonly ControlSettings[]): Pattern[] {
  const holders: { regex?: Pattern; muted?: Pattern; absent?: Pattern; ignoresMute?: Pattern }[] = [
    ...presets,
    ...controls.flatMap((each) => [...each.backends, ...each.events]),
  ];
  return holders
    .flatMap(({ regex, muted, absent, ignoresMute }) => [regex, muted, absent, ignoresMute])
    .filter((pattern) => pattern !== undefined);
}

function matchBuiltIn({ source }: Pattern, text: string): ReturnType<Match> {
  const regex = source.startsWith("(?m)") ? new RegExp(source.slice(4), "gm") : new RegExp(source, "g");
  return [...text.matchAll(regex)]
    .slice(0, MAX_MATCHES)
    .map((match) => (match.length > 1 ? match.slice(1) : [match[0]]));
}

/** Compiles the patterns that users wrote, and throws for a bad one. The linear-time engine is loaded only for those. */
export async function prepare(patterns: readonly Pattern[]): Promise<Match> {
  const written = patterns.filter((pattern) => pattern.file !== BUILT_IN);
  if (written.length === 0) return matchBuiltIn;
  const { RE2JS } = await import("re2js");
  const compiled = new Map(
    written.map((pattern) => {
      try {
        return [pattern, RE2JS.compile(pattern.source)];
      } catch (error) {
        throw faultAt(pattern, `bad regex: ${(error as Error).message.replace("error parsing regexp: ", "")}`);
      }
    }),
  );
  return (pattern, text) => {
    const matcher = compiled.get(pattern)?.matcher(text);
    if (!matcher) return matchBuiltIn(pattern, text);
    const groups = matcher.groupCount();
    const matches: ReturnType<Match> = [];
    while (matches.length < MAX_MATCHES && matcher.find()) {
      matches.push(
        Array.from({ length: groups || 1 }, (_, index) => matcher.group(groups ? index + 1 : 0) ?? undefined),
      );
    }
    return matches;
  };
}

/** `40`, `40%`, `0,40`, and the words for on and off. */
export function numberIn(text: string | undefined): number | undefined {
  const bare = text?.replaceAll("%", "").trim().replace(",", ".") ?? "";
  if (/^(on|yes|true)$/i.test(bare)) return 100;
  if (/^(off|no|false)$/i.test(bare)) return 0;
  return /^[+-]?\d+(\.\d*)?$/.test(bare) ? Math.max(0, Number(bare)) : undefined;
}
