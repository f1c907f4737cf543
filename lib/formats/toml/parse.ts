import { parse, TomlError } from "smol-toml";
import { faultAt, fitsArray, type Group, integerNode, MAX_NESTING, type Node, tooDeep } from "../tree.ts";
import { findPlaces, type Place } from "./places.ts";

function parseValues(text: string, file: string): unknown {
  try {
    return parse(text, { integersAsBigInt: true, maxDepth: MAX_NESTING });
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const cause = error.message.split("\n")[0]?.replace("Invalid TOML document: ", "");
    throw faultAt({ file, line: error.line }, `syntax error: ${cause}`);
  }
}

/** Built-in presets skip `withPlaces`: nobody is told their line numbers. */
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
    if (value instanceof Date) return { kind: "string", value: value.toISOString(), ...at };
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
