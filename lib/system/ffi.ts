// All input and output goes straight to libc: it behaves the same on both runtimes and loads no `node:` module.
import { memoryAt, openLibrary } from "#runtime";
import { fromBytes, toBytes } from "./bytes.ts";
import { OsdError, type OsdErrorCode } from "./error.ts";
import type { Library, Signature } from "./native.ts";

export { addressOf, collectGarbage, deflateRaw, memoryAt, openLibrary } from "#runtime";

export function libc<Name extends string>(signatures: Record<Name, Signature>): Library<Name> {
  return openLibrary("libc.so.6", signatures);
}

const c = libc({
  _exit: ["void", "int"],
  __errno_location: ["long"],
  strerror: ["long", "int"],
  strlen: ["long", "long"],
  setenv: ["int", "buffer", "buffer", "int"],
});
const errnoCell = new Int32Array(memoryAt(c.__errno_location(), 4));

export const EINTR = 4;
export const EAGAIN = 11;
export const EEXIST = 17;
const [ENOSPC, EDQUOT] = [28, 122];

export function errno(): number {
  return errnoCell[0] ?? 0;
}

/** Ends the process at once. All our output is unbuffered, so the runtime's own shutdown would only cost time. */
export function exit(status: number): void {
  c._exit(status);
}

/**
 * Bun would collect at every wake-up that comes a second after the last, which costs more than most wake-ups' own work.
 * It reads this variable from libc, so the programs that we start do not inherit it.
 */
export function disableCollectionTimer(): void {
  c.setenv(cString("BUN_GC_TIMER_DISABLE"), cString("1"), 1);
}

export function cString(text: string): Buffer {
  return toBytes(`${text}\0`);
}

export function stringAt(address: number): string {
  const length = address ? c.strlen(address) : 0;
  return length ? fromBytes(Buffer.from(memoryAt(address, length))) : "";
}

/** Reads the pointer that is stored at `address`. */
export function pointerAt(address: number): number {
  return Number(new BigUint64Array(memoryAt(address, 8))[0]);
}

export function describeErrno(number: number): string {
  const text = stringAt(c.strerror(number));
  return text.charAt(0).toLowerCase() + text.slice(1);
}

/** The failure of the last libc call, as "`what`: its cause". */
export function systemError(code: OsdErrorCode, what: string): OsdError {
  const number = errno();
  const error = new OsdError(code, `${what}: ${describeErrno(number)}`);
  if (number === ENOSPC || number === EDQUOT) error.noRoom = true;
  return error;
}
