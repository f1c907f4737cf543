import { RAW_BYTE } from "../../system/bytes.ts";
import { quote } from "../../system/error.ts";
import { faultAt, type Group, isScalar, isWide, type Node, type Scalar } from "../tree.ts";
import { ESCAPES, NAME } from "./scanner.ts";

const INDENT = "  ";
const WHOLE_NAME = new RegExp(`^${NAME.source}$`);

function escaped(char: string): string {
  const letter = Object.keys(ESCAPES).find((key) => ESCAPES[key] === char && !"abv".includes(key));
  return letter ? `\\${letter}` : `\\x${(char.charCodeAt(0) & 0xff).toString(16).padStart(2, "0")}`;
}

/** With a point or an exponent, so that it reads back as a float. */
export function floatText(value: number): string {
  const text = Object.is(value, -0) ? "-0" : String(value);
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** libconfig 1.5 knows no other base than 10 and 16, and no sign before the latter. */
const PORTABLE_INTEGER = /^(?:[-+]?\d+|0x[\da-f]{1,16})(?=L*$)/i;

function writeInteger(node: Scalar & { kind: "integer" }, wide: boolean): string {
  const literal = PORTABLE_INTEGER.exec(node.literal ?? "")?.[0];
  if (literal === undefined && node.value !== BigInt.asIntN(64, node.value))
    throw faultAt(node, `${node.value} does not fit in 64 bits`);
  return `${literal ?? node.value}${wide ? "L" : ""}`;
}

function writeScalar(node: Scalar): string {
  if (node.kind === "string")
    return `"${(node.bytes ?? node.value).replace(/[^ !#-[\]-~\x80-\uffff]/g, escaped).replace(RAW_BYTE, escaped)}"`;
  if (node.kind === "boolean") return String(node.value);
  if (node.kind === "integer") return writeInteger(node, node.wide);
  if (!Number.isFinite(node.value)) throw faultAt(node, `libconfig has no way to write ${node.value}`);
  return floatText(node.value);
}

/** With no `indent`, all on one line. */
export function writeValue(node: Node, indent?: string): string {
  if (isScalar(node)) return writeScalar(node);
  const deeper = indent === undefined ? undefined : indent + INDENT;
  const [open, close] = node.kind === "group" ? "{}" : node.kind === "array" ? "[]" : "()";
  // The integers of an array are all of one width.
  const wide = node.kind === "array" && node.items.some(isWide);
  const writeItem = (item: Node): string =>
    wide && item.kind === "integer" ? writeInteger(item, true) : writeValue(item, deeper);
  const parts =
    node.kind === "group"
      ? [...node.entries].map(([name, child]) => writeSetting(name, child, deeper))
      : node.items.map((item, index) => writeItem(item) + (index < node.items.length - 1 ? "," : ""));
  const flat = deeper === undefined || parts.length === 0 || (node.kind !== "group" && node.items.every(isScalar));
  return flat
    ? [open, ...parts, close].join(" ")
    : `${open}\n${parts.map((part) => `${deeper}${part}\n`).join("")}${indent}${close}`;
}

export function writeSetting(name: string, node: Node, indent?: string): string {
  if (!WHOLE_NAME.test(name)) {
    throw faultAt(
      node,
      `${quote(name)} cannot be a libconfig name, which is a letter and then letters, digits, - or _`,
    );
  }
  return `${name} = ${writeValue(node, indent)};`;
}

export function writeLibconfig(root: Group): string {
  return [...root.entries].map(([name, node]) => `${writeSetting(name, node, "")}\n`).join("");
}
