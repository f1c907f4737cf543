import { dlopen, type FFIFunction, FFIType, type Pointer, ptr, toArrayBuffer } from "bun:ffi";
import type { BackgroundPoller, CType, Library, Signature } from "./native.ts";

const TYPES = { int: "i32", long: FFIType.i64_fast, double: "f64", buffer: "ptr", void: "void" } as const;

export function openLibrary<Name extends string>(file: string, signatures: Record<Name, Signature>): Library<Name> {
  const symbols: Record<string, FFIFunction> = {};
  for (const name in signatures) {
    const [returns, ...args] = signatures[name];
    symbols[name] = { returns: TYPES[returns], args: args.map((type: CType) => TYPES[type]) };
  }
  return dlopen(file, symbols).symbols as unknown as Library<Name>;
}

export function addressOf(bytes: Uint8Array | Uint32Array): number {
  return ptr(bytes);
}

export function memoryAt(address: number, length: number): ArrayBuffer {
  return toArrayBuffer(address as Pointer, 0, length);
}

export function deflateRaw(bytes: Uint8Array<ArrayBuffer>): Uint8Array {
  return Bun.deflateSync(bytes, { level: 4, windowBits: -15 });
}

export function collectGarbage(): void {
  Bun.gc(true);
}

declare const IS_EXECUTABLE: boolean | undefined;

/** The build defines it. Asking the runtime would cost every command a look at the disk. */
export const isCompiled = (): boolean => typeof IS_EXECUTABLE !== "undefined";

/** The arguments that the runtime needs to run this program. */
export function runtimeWords(): string[] {
  return isCompiled() ? [] : [Bun.main];
}

// Bun's FFI has no asynchronous calls, so a worker does the waiting.
const POLLER_SOURCE = `
  const { poll } = require("bun:ffi").dlopen("libc.so.6", { poll: { args: ["ptr", "i32", "i32"] } }).symbols;
  onmessage = ({ data: [entries, timeout] }) => { poll(entries, entries.length / 2, timeout); postMessage(0); };`;

export function startPoller(): BackgroundPoller {
  const url = URL.createObjectURL(new Blob([POLLER_SOURCE]));
  const worker = new Worker(url);
  return {
    poll: (entries, timeout) =>
      new Promise((resolve) => {
        worker.onmessage = () => resolve();
        worker.postMessage([entries, timeout]);
      }),
    close: () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}
