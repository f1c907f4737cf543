import { parse, TomlError } from "smol-toml";
import { faultAt, fitsArray, type Group, integerNode, MAX_NESTING, type Node } from "../tree.ts";
import { findPlaces, type Place, placeKey } from "./places.ts";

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
  const places = withPlaces ? findPlaces(text) : undefined;
  const convert = (value: unknown, steps: string[]): Node => {
    const place: Place = places?.get(placeKey(steps)) ?? { line: 1 };
    const at = { file, ...place };
    if (steps.length > MAX_NESTING) throw faultAt(at, `nested more than ${MAX_NESTING} levels deep`);
    if (typeof value === "bigint") {
      const literal =
        place.span && /^0[xob]\w+/.exec(text.slice(place.span.start, place.span.end))?.[0].replaceAll("_", "");
      return { ...integerNode(value, at), ...at, literal };
    }
    if (typeof value === "number") return { kind: "float", value, ...at };
    if (typeof value === "boolean") return { kind: "boolean", value, ...at };
    if (typeof value === "string") return { kind: "string", value, ...at };
    if (value instanceof Date) return { kind: "string", value: value.toISOString(), ...at };
    if (Array.isArray(value)) {
      const items = value.map((item, index) => convert(item, [...steps, String(index)]));
      return { kind: fitsArray(items) ? "array" : "list", items, ...at };
    }
    const entries = Object.entries(value as object).map(
      ([name, child]) => [name, convert(child, [...steps, name])] as const,
    );
    return { kind: "group", entries: new Map(entries), ...at };
  };
  return convert(values, []) as Group;
}
