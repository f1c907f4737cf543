import { parse, TomlError } from "smol-toml";
import { syntaxError } from "../source.ts";
import { fitsArray, type Group, integerNode, MAX_NESTING, type Node, tooDeep } from "../tree.ts";
import { findPlaces, type Place } from "./places.ts";

function parseValues(text: string, file: string): unknown {
  try {
    return parse(text, { integersAsBigInt: true, maxDepth: MAX_NESTING });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    throw syntaxError(text, { file, line: error.line }, cause ?? "");
  }
}

/** Built-in presets skip `withPlaces`, since no message shows their line numbers. */
export function parseToml(text: string, file: string, withPlaces: boolean = true): Group {
  const values = parseValues(text, file);
  const convert = (value: unknown, place: Place | undefined, depth: number): Node => {
    const { line = 1, span, settingSpan, children } = place ?? {};
    const at = { file, line, span, settingSpan };
    if (depth > MAX_NESTING) throw tooDeep(at);
    if (typeof value === "bigint") {
      const literal = span && /^0[xob]\w+/.exec(text.slice(span.start, span.end))?.[0].replaceAll("_", "");
      return { ...integerNode(value, at), ...at, literal };
    }
    if (typeof value === "number") return { kind: "float", value, ...at };
    if (typeof value === "boolean") return { kind: "boolean", value, ...at };
    if (typeof value === "string") return { kind: "string", value, ...at };
    if (value instanceof Date) {
      // A date is kept as the text that was written, even an invalid one.
      const written = span ? text.slice(span.start, span.end) : value.toISOString();
      const real = value.toISOString().startsWith(written.slice(0, 10));
      return { kind: "string", value: written, bare: real ? written : undefined, ...at };
    }
    if (Array.isArray(value)) {
      const items = value.map((item, index) => convert(item, children?.get(String(index)), depth + 1));
      return { kind: fitsArray(items) ? "array" : "list", items, ...at };
    }
    const entries = Object.entries(value as object).map(
      ([name, child]) => [name, convert(child, children?.get(name), depth + 1)] as const,
    );
    return { kind: "group", entries: new Map(entries), ...at };
  };
  return convert(values, withPlaces ? findPlaces(text) : undefined, 0) as Group;
}
