// Checks that a message is a request. Whatever else comes is refused before anything is done.
import type { DaemonRequest, Sender } from "../client/protocol.ts";
import { MILLISECONDS, SCALE } from "../input/ranges.ts";
import { OsdError } from "../system/error.ts";
import { isObject, type JsonMessage } from "../system/messages.ts";

type Check = (value: unknown) => boolean;

const text: Check = (value) => typeof value === "string";
/** libc would read a string only up to a NUL. */
const textWithoutNul: Check = (value) => typeof value === "string" && !value.includes("\0");
const path: Check = (value) => textWithoutNul(value) && `${value}`.startsWith("/");
const flag: Check = (value) => typeof value === "boolean";
const between =
  (low: number, high: number): Check =>
  (value) =>
    typeof value === "number" && value >= low && value <= high;
const count = between(0, Number.MAX_SAFE_INTEGER);
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const shape =
  (checks: Record<string, Check>): Check =>
  (value) =>
    isObject(value) && Object.entries(checks).every(([name, check]) => check(value[name]));

const target = shape({
  fifo: path,
  mode: between(0, 0o777),
  lock: path,
  command: optional(listOf(textWithoutNul)),
  foreign: flag,
});
const reading = shape({
  value: optional(count),
  alternate: flag,
  names: listOf(textWithoutNul),
  label: optional(text),
  cover: optional(text),
  monitor: optional(text),
});
export const isFeatureSet: Check = (value) => isObject(value) && Object.values(value).every(isObject);
const CARD_OPTIONS = {
  config: optional(path),
  monitor: optional(text),
  scale: optional(between(...SCALE)),
  backend: optional((value) => value === "x11" || value === "wayland"),
};
export const isCardOptions: Check = shape(CARD_OPTIONS);

const FIELDS: Record<DaemonRequest["kind"], Record<string, Check>> = {
  press: {
    words: listOf(textWithoutNul),
    variables: listOf(textWithoutNul),
    folder: path,
    began: count,
    unseen: flag,
    resolved: optional(shape({ config: optional(path), target })),
    showOnly: optional(flag),
  },
  show: {
    ...CARD_OPTIONS,
    reading,
    style: optional(textWithoutNul),
    timeout: optional(between(...MILLISECONDS)),
    target: optional(target),
  },
  shown: { control: text, fingerprint: text },
  start: { features: isFeatureSet },
  join: { features: isFeatureSet, replace: flag },
  status: {},
  stop: {},
};

export function readRequest(message: JsonMessage): DaemonRequest & Sender {
  const { kind } = message;
  if (typeof kind !== "string" || !Object.hasOwn(FIELDS, kind))
    throw new OsdError("argument", "the daemon knows no such request");
  const checks = { version: text, self: listOf(textWithoutNul), ...FIELDS[kind as DaemonRequest["kind"]] };
  const [wrong] = Object.entries(checks).find(([name, check]) => !check(message[name])) ?? [];
  if (wrong !== undefined) throw new OsdError("argument", `a ${kind} request needs a valid "${wrong}"`);
  // Each of its fields has just been checked.
  return message as unknown as DaemonRequest & Sender;
}
