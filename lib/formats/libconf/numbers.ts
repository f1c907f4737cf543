// How the numbers of a document are spelt.
import { faultAt, type Node, type Scalar } from "../tree.ts";
import { floatText } from "./write.ts";

export type Base = "decimal" | "hex" | "binary" | "octal";
type Integer = Scalar & { kind: "integer" };

export interface NumberFormat {
  /** For integers that have no base of their own. */
  defaultFormat?: "decimal" | "hex";
  /** Digits after the point, or significant digits with `scientific`. */
  floatPrecision?: number;
  scientific?: boolean;
}

const BASES: Record<Exclude<Base, "decimal">, { prefix: string; radix: number }> = {
  hex: { prefix: "0x", radix: 16 },
  binary: { prefix: "0b", radix: 2 },
  octal: { prefix: "0o", radix: 8 },
};
const PREFIXED = /^[-+]?(0[xboq])([\da-f]+)/i;

export function baseOf({ literal = "" }: Integer): Base {
  const letter = PREFIXED.exec(literal)?.[1]?.charAt(1).toLowerCase();
  return letter === undefined ? "decimal" : letter === "x" ? "hex" : letter === "b" ? "binary" : "octal";
}

/** Whether it is written with libconfig's mark for 64 bits. */
export const hasLongSuffix = (node: Node): boolean =>
  node.kind === "integer" && (node.literal === undefined ? node.wide : /L$/i.test(node.literal));

/**
 * Spells an integer in a base, with the letter case and the number of digits of `model`. A negative number stays
 * decimal, since libconfig reads no sign before another base.
 */
export function inBase(node: Integer, base: Base, long: boolean, model?: Integer): Integer {
  const { value } = node;
  const isDecimal = base === "decimal" || value < 0n;
  if (value < -(2n ** 63n) || value >= 2n ** (isDecimal ? 63n : 64n))
    throw faultAt(node, `${value} does not fit in 64 bits`);
  const fits32 = value === BigInt.asIntN(32, value);
  // A bit pattern such as 0xFFFFFFFF is still a C `int`.
  const suffix = long || !(fits32 || (!isDecimal && value < 2n ** 32n)) ? "L" : "";
  const wide = suffix !== "" || !fits32;
  if (isDecimal) return { ...node, wide, literal: `${value}${suffix}` };
  const [, prefix = BASES[base].prefix, modelDigits = ""] =
    (model && baseOf(model) === base && PREFIXED.exec(model.literal ?? "")) || [];
  const digits = value.toString(BASES[base].radix).padStart(modelDigits.length, "0");
  return { ...node, wide, literal: `${prefix}${/[a-f]/.test(modelDigits) ? digits : digits.toUpperCase()}${suffix}` };
}

/** The shortest exact digits, with the point moved in place of an exponent. */
function withoutExponent(value: number): string {
  const [, sign, first, rest = "", exponent] = /^(-?)(\d)(?:\.(\d+))?e(.+)$/.exec(String(value)) ?? [];
  if (exponent === undefined) return floatText(value);
  const [digits, shift] = [first + rest, Number(exponent)];
  return shift < 0 ? `${sign}0.${"0".repeat(-shift - 1)}${digits}` : `${sign}${digits.padEnd(shift + 1, "0")}.0`;
}

/** Undefined if the format says nothing about floats. */
export function spellFloat(value: number, { floatPrecision, scientific }: NumberFormat): string | undefined {
  if (!Number.isFinite(value) || (floatPrecision === undefined && scientific === undefined)) return undefined;
  if (floatPrecision === undefined) return scientific ? floatText(value) : withoutExponent(value);
  if (!scientific) return withoutExponent(Number(value.toFixed(floatPrecision)));
  const rounded = Number(value.toPrecision(Math.max(1, floatPrecision)));
  return floatText(Number.isFinite(rounded) ? rounded : value);
}
