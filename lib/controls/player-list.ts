// The players that may be used, as one word: `spotify,*,!chromium` prefers spotify, and takes any other but chromium.

export interface PlayerList {
  /** In order of preference. */
  preferred: string[];
  ignored: string[];
}

export const ANY_PLAYER = "*";

const namesIn = (list: string = ""): string[] => list.split(",").flatMap((name) => name.trim() || []);

export function formatPlayerList(preferred: string | undefined, ignored: string | undefined): string | undefined {
  return [...namesIn(preferred), ...namesIn(ignored).map((name) => `!${name}`)].join(",") || undefined;
}

/** `otherwise` is the back end's own list, for when none is preferred. `%any` is playerctl's word for `*`. */
export function parsePlayerList(list: string | undefined, otherwise: string): PlayerList {
  const names = namesIn(list);
  const asked = names.filter((name) => !name.startsWith("!"));
  return {
    preferred: (asked.length ? asked : namesIn(otherwise)).map((name) => (name === "%any" ? ANY_PLAYER : name)),
    ignored: names.filter((name) => name.startsWith("!")).map((name) => name.slice(1)),
  };
}
