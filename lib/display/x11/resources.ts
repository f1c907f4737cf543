// The resource database that xrdb loads, searched by Xlib's rules.

/** One part of an entry's name. After a `*` it is loose, and any number of levels may come before it. */
interface Part {
  word: string;
  loose: boolean;
}

const ENTRY = /^[ \t]*([^!#:\s][^:\n]*):(?:[ \t]|\\\n)*((?:\\.|[^\\\n])*)/s;
const LINE = /(?:\\.|[^\\\n])+/gs;

function partsOf(specifier: string): Part[] {
  return [...specifier.trimEnd().matchAll(/([.*]*)([^.*]+)/g)].map(([, bindings = "", word = ""]) => ({
    word,
    loose: bindings.includes("*"),
  }));
}

const classOf = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

/**
 * How well an entry fits, as a digit for each level, so that the better fit sorts later. From the left, a level that is
 * matched beats one that is skipped; a name beats a class, and that a `?`; and `.` beats `*`.
 */
function fit(parts: readonly Part[], levels: readonly string[]): string | undefined {
  const [[part, ...otherParts], [level, ...otherLevels]] = [parts, levels];
  if (!part || level === undefined) return part || level !== undefined ? undefined : "";
  const kind = [otherLevels.length ? "?" : "", classOf(level), level].lastIndexOf(part.word);
  const matched = kind < 0 ? undefined : fit(otherParts, otherLevels);
  if (matched !== undefined) return `${2 * kind + (part.loose ? 1 : 2)}${matched}`;
  const skipped = part.loose ? fit(parts, otherLevels) : undefined;
  return skipped === undefined ? undefined : `0${skipped}`;
}

function unescaped(value: string): string {
  return value.replace(/\\([0-7]{3}|.)/gs, (_, code: string) => {
    if (code.length === 3) return String.fromCharCode(Number.parseInt(code, 8));
    return code === "\n" ? "" : code === "n" ? "\n" : code;
  });
}

/** The value for a full name such as `osd.color4`, whose class is `Osd.Color4`. Of equal entries the last one counts. */
export function findResource(database: string, name: string): string | undefined {
  const levels = name.split(".");
  const ending = (levels.at(-1) ?? "").slice(1);
  let best: { fit: string; value: string } | undefined;
  for (const line of database.match(LINE) ?? []) {
    const [, specifier, value = ""] = (line.includes(ending) && ENTRY.exec(line)) || [];
    const found = specifier && fit(partsOf(specifier), levels);
    if (found && found >= (best?.fit ?? "")) best = { fit: found, value };
  }
  return best && unescaped(best.value);
}
