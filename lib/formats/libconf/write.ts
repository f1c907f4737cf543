import { RAW_BYTE } from "../../system/bytes.ts";
import { quote } from "../../system/error.ts";
import { faultAt, type Group, isScalar, type Node, type Scalar } from "../tree.ts";
import { ESCAPES, NAME } from "./scanner.ts";

/** The comments around a node. An empty string stands for a blank line. */
export interface Comments {
  above: string[];
  /** On the node's last line. */
  beside: string[];
  /** After the last child of a group, array or list. */
  inside: string[];
}

export interface Layout {
  /** Spaces for each level; 0 is a tab. */
  tabWidth?: number;
  semicolons?: boolean;
  colonForGroups?: boolean;
  colonForValues?: boolean;
  braceOnNewLine?: boolean;
  /** Replaces the usual text of a scalar. */
  spell?(node: Scalar): string | undefined;
  comments?: Map<Node, Comments>;
}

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

function writeInteger(node: Scalar & { kind: "integer" }): string {
  const literal = PORTABLE_INTEGER.exec(node.literal ?? "")?.[0];
  if (literal === undefined && node.value !== BigInt.asIntN(64, node.value))
    throw faultAt(node, `${node.value} does not fit in 64 bits`);
  return `${literal ?? node.value}${node.wide ? "L" : ""}`;
}

function writeScalar(node: Scalar): string {
  if (node.kind === "string")
    return `"${(node.bytes ?? node.value).replace(/[^ !#-[\]-~\x80-\uffff]/g, escaped).replace(RAW_BYTE, escaped)}"`;
  if (node.kind === "boolean") return String(node.value);
  if (node.kind === "integer") return writeInteger(node);
  if (!Number.isFinite(node.value)) throw faultAt(node, `libconfig has no way to write ${node.value}`);
  return floatText(node.value);
}

export const indentStep = ({ tabWidth = 2 }: Layout): string => (tabWidth ? " ".repeat(tabWidth) : "\t");

/** libconfig wants the integers of an array to be of one width. */
function sameWidth(integers: string[]): string[] {
  if (!integers.some((text) => /L$/i.test(text))) return integers;
  return integers.map((text) => (/L$/i.test(text) ? text : `${text}L`));
}

/** The text of each child of a group, array or list. */
function writeChildren(node: Exclude<Node, Scalar>, indent: string | undefined, layout: Layout): string[] {
  if (node.kind === "group") return [...node.entries].map(([name, child]) => writeSetting(name, child, indent, layout));
  const items = node.items.map((item) => writeValue(item, indent, layout));
  const written = node.kind === "array" && node.items[0]?.kind === "integer" ? sameWidth(items) : items;
  return written.map((item, index) => (index < items.length - 1 ? `${item},` : item));
}

const childrenOf = (node: Exclude<Node, Scalar>): Node[] =>
  node.kind === "group" ? [...node.entries.values()] : node.items;

const indentedLines = (lines: readonly string[], indent: string): string =>
  lines.map((line) => (line ? `${indent}${line}\n` : "\n")).join("");

/** One child a line, with the comments of each. */
function writeBlock(node: Exclude<Node, Scalar>, indent: string, layout: Layout): string {
  const written = writeChildren(node, indent, layout);
  const lines = childrenOf(node).flatMap((child, index) => {
    const { above = [], beside = [] } = layout.comments?.get(child) ?? {};
    return [...above, [written[index], ...beside].join(" ")];
  });
  return indentedLines(lines.concat(layout.comments?.get(node)?.inside ?? []), indent);
}

/** With no `indent`, all on one line. */
export function writeValue(node: Node, indent?: string, layout: Layout = {}): string {
  if (isScalar(node)) return layout.spell?.(node) ?? writeScalar(node);
  const [open, close] = node.kind === "group" ? "{}" : node.kind === "array" ? "[]" : "()";
  const needsLine = (child: Node): boolean =>
    node.kind === "group" || !isScalar(child) || layout.comments?.has(child) === true;
  if (indent !== undefined && (childrenOf(node).some(needsLine) || layout.comments?.get(node)?.inside.length))
    return `${open}\n${writeBlock(node, indent + indentStep(layout), layout)}${indent}${close}`;
  return [open, ...writeChildren(node, undefined, layout), close].join(" ");
}

export function writeSetting(name: string, node: Node, indent?: string, layout: Layout = {}): string {
  if (!WHOLE_NAME.test(name)) {
    throw faultAt(
      node,
      `${quote(name)} cannot be a libconfig name, which is a letter and then letters, digits, - or _`,
    );
  }
  const isGroup = node.kind === "group";
  const sign = (isGroup ? layout.colonForGroups : layout.colonForValues) ? ":" : "=";
  const gap = isGroup && layout.braceOnNewLine && indent !== undefined ? `\n${indent}` : " ";
  return `${name} ${sign}${gap}${writeValue(node, indent, layout)}${layout.semicolons === false ? "" : ";"}`;
}

/** With `braces`, the settings stand inside one outer group. */
export function writeLibconfig(root: Group, layout: Layout = {}, braces: boolean = false): string {
  const { above = [], beside = [] } = layout.comments?.get(root) ?? {};
  const body = braces ? `${writeValue(root, "", layout)}\n` : writeBlock(root, "", layout);
  return indentedLines(above, "") + body + indentedLines(beside, "");
}
