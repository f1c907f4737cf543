// Lists the keys that a reader declares, with type, default and help. The section 5 man pages are made of these.
import type { Node } from "../formats/tree.ts";
import { referenceOf } from "../render/resource-color.ts";
import { type KeyInfo, type Reader, spelt, Unfit } from "./read.ts";

export interface KeyEntry {
  /** As `osd config set` takes it, with `N` for a list's index. */
  path: string;
  type: string;
  default: string | undefined;
  help: string | undefined;
}

const NOWHERE = { file: "", line: 0 };
const LIST_OF_LISTS: Node = { kind: "list", items: [{ kind: "list", items: [], ...NOWHERE }], ...NOWHERE };
/** A group of more keys than this is listed once, and later groups of the same keys point to it. */
const MAX_REPEATED_KEYS = 2;

/** No key takes a list of lists, so every reader answers one by saying what it does take. */
function typeOf(read: Reader<unknown>): string {
  if (read.info?.type) return read.info.type;
  if (read.info?.keys) return "a group";
  try {
    read(LIST_OF_LISTS, undefined, []);
  } catch (error) {
    if (error instanceof Unfit) return error.message;
    throw error;
  }
  return "a list";
}

function colorText(color: number): string {
  const digits = (color >>> 0).toString(16).padStart(8, "0");
  const hex = color === 0 ? "transparent" : `#${digits.slice(2)}${digits.startsWith("ff") ? "" : digits.slice(0, 2)}`;
  return `"${referenceOf(color)?.name ?? hex}"`;
}

function defaultText(value: unknown, type: string): string | undefined {
  if (typeof value === "number") return type.startsWith("a colour") ? colorText(value) : String(value);
  return typeof value === "boolean" || (typeof value === "string" && value) ? JSON.stringify(value) : undefined;
}

/** `defaults` holds the values that apply where a key is not set. */
export function listKeys({ keys = {}, defaults = {} }: KeyInfo): KeyEntry[] {
  const listed = new Map<object, string>();
  const walk = (readers: object, values: object, prefix: string): KeyEntry[] =>
    Object.entries(readers as Record<string, Reader<unknown>>).flatMap(([property, read]) => {
      const { info = {} } = read;
      const value: unknown = Reflect.get(values, property);
      const [path, type] = [prefix + spelt(property), typeOf(read)];
      const entry = { path, type, default: info.default ?? defaultText(value, type), help: info.help };
      if (!info.keys) return entry;
      const twin = listed.get(info.keys);
      if (twin) return { ...entry, type: `${type}, with the keys of ${twin}` };
      if (Object.keys(info.keys).length > MAX_REPEATED_KEYS) listed.set(info.keys, path);
      const inner = info.defaults ?? (typeof value === "object" && value ? value : {});
      return [entry, ...walk(info.keys, inner, `${path}.${type.includes("list") ? "N." : ""}`)];
    });
  return walk(keys, defaults, "");
}
