// JavaScript callers have no compiler to check their arguments.
import { OsdError, quote } from "../system/error.ts";

/** `Object` for a literal or an instance of the caller's own class; else `Array`, `Map`, `Promise` and so on. */
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

function describeValue(value: unknown): string {
  if (typeof value === "string") return quote(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object(value) !== value) return String(value);
  return `${/^[AEIO]/.test(kindOf(value)) ? "an" : "a"} ${kindOf(value)}`;
}

export function argumentError(what: string, expected: string, value: unknown): OsdError {
  return new OsdError("argument", `${what} must be ${expected}, not ${describeValue(value)}`);
}

export function requireString(what: string, value: unknown): string {
  if (typeof value !== "string") throw argumentError(what, "a string", value);
  return value;
}

export function requireObject<T>(what: string, value: T): T {
  if (!/^(Object|Module)$/.test(kindOf(value))) throw argumentError(what, "an object", value);
  return value;
}

/**
 * Reads an optional second argument. `false` (from `muted && {…}`) and the index that `forEach` passes count as
 * absent.
 */
export function optionalArgument<T>(what: string, value: T, call: IArguments): Partial<T> {
  return value === false || Array.isArray(call[2]) ? {} : requireObject(what, value);
}

/** A numeric string is accepted, as it is in options. */
export function requireNumber(what: string, value: unknown): number {
  const written = typeof value === "number" || typeof value === "bigint" || (typeof value === "string" && value.trim());
  const number = written ? Number(value) : Number.NaN;
  if (Number.isNaN(number)) throw argumentError(what, "a number", value);
  return number;
}

export function requireWhole(what: string, value: number, most: number): void {
  if (!Number.isInteger(value) || value < 0 || value > most) {
    throw argumentError(what, `a whole number from 0 to ${most}`, value);
  }
}
