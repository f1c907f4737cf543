// Other programs' JSON, whose shape nothing guarantees.
import { decodeBytes } from "../input/decode.ts";

export type Fields = Partial<Record<string, unknown>>;

/** Undefined for what is not JSON. */
export function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(decodeBytes(bytes));
  } catch {
    return undefined;
  }
}

export const fieldsOf = (value: unknown): Fields => (typeof value === "object" && value !== null ? value : {});
export const listOfFields = (value: unknown): Fields[] => (Array.isArray(value) ? value.map(fieldsOf) : []);
export const stringOf = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
