// The tree that every config format is parsed into. Each value has its file and line.
import { OsdError } from "../system/error.ts";

export const MAX_CONFIG_BYTES: number = 4 * 2 ** 20;
export const MAX_NESTING = 100;

export interface Position {
  file: string;
  line: number;
}

/** Text that is valid in its format but is almost surely a mistake. */
export interface ParseWarning extends Position {
  message: string;
}

/** Offsets into the file's text, for editing it in place. */
export interface Span {
  start: number;
  end: number;
}

interface Located extends Position {
  span?: Span;
  /** The whole setting: name, value and separator. */
  settingSpan?: Span;
}

export type Scalar = Located & {
  /** The unquoted source text, where it may be meant as a string: YAML's `007` or `true`, or a TOML date. */
  bare?: string;
} & (
    | { kind: "boolean"; value: boolean }
    /** `bytes` is set when escapes such as `\xff` are not valid UTF-8. `value` is then a best-effort decoding. */
    | { kind: "string"; value: string; bytes?: string }
    | { kind: "float"; value: number }
    /** `literal` is the number as it was written, which keeps its base. */
    | { kind: "integer"; value: bigint; wide: boolean; literal?: string }
  );

export type Group = Located & {
  kind: "group";
  entries: Map<string, Node>;
  /** The span of the null, for each key that is set to null. */
  nulls?: Map<string, Span>;
};
/** An array holds scalars of one type, a list anything. */
export type Sequence = Located & { kind: "array" | "list"; items: Node[] };
export type Node = Scalar | Group | Sequence;

/** A mistake at one line of a config file. Its message is `FILE:LINE: REASON`. */
export class ConfigError extends OsdError {
  readonly file: string;
  readonly line: number;
  readonly reason: string;

  constructor(file: string, line: number, reason: string) {
    super("config", `${file}:${line}: ${reason}`);
    [this.file, this.line, this.reason] = [file, line, reason];
  }
}

export const faultAt = ({ file, line }: Position, reason: string): ConfigError => new ConfigError(file, line, reason);

export const tooDeep = (at: Position): OsdError => faultAt(at, `nested more than ${MAX_NESTING} levels deep`);

export function emptyGroup({ file, line }: Position): Group {
  return { kind: "group", entries: new Map(), file, line };
}

export function isScalar(node: Node): node is Scalar {
  return "value" in node;
}

export function integerNode(value: bigint, at: Position, wide: boolean = false): Scalar & { kind: "integer" } {
  return { kind: "integer", value, wide: wide || value !== BigInt.asIntN(32, value), file: at.file, line: at.line };
}

/** Whether the items can form a libconfig array. */
export function fitsArray(items: readonly Node[]): boolean {
  return items.every((item) => isScalar(item) && item.kind === items[0]?.kind);
}

const isWide = (node: Node): boolean => node.kind === "integer" && node.wide;

/** Whether the items can form an array without widening any integer to 64 bits. */
export const isUniform = (items: readonly Node[]): boolean => fitsArray(items) && new Set(items.map(isWide)).size < 2;

export function sequenceOf(items: Node[], { file, line }: Position): Sequence {
  return { kind: fitsArray(items) ? "array" : "list", items, file, line };
}

/** Equal for trees with the same values and types, in whatever order. Empty tables are implicit in TOML. */
export function fingerprint(node: Node): string {
  if (isScalar(node)) return `${node.kind} ${JSON.stringify(String(node.value))}`;
  if (node.kind !== "group") return node.items.length ? `[${node.items.map(fingerprint)}]` : "";
  const entries = [...node.entries].map(([name, child]) => [JSON.stringify(name), fingerprint(child)]);
  const kept = entries.filter(([, text]) => text !== "").sort();
  return kept.length ? `{${kept}}` : "";
}
