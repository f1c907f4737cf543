import { fileURLToPath } from "node:url";
import { deflateRawSync } from "node:zlib";
import type { BackgroundPoller, CType, Library, NativeArgument, NativeFunction, Signature } from "./native.ts";

type ForeignFunction = (...args: NativeArgument[]) => number | bigint | Promise<number>;
type ForeignSymbol = { result: string; parameters: string[]; nonblocking?: boolean };

// Deno's full types clash with Bun's, so this declares the part that we call.
declare const Deno: {
  mainModule: string;
  dlopen(
    file: string,
    symbols: Record<string, ForeignSymbol>,
  ): { symbols: Record<string, ForeignFunction>; close(): void };
  UnsafePointer: { of(view: ArrayBufferView): object; value(pointer: object): bigint; create(value: bigint): object };
  UnsafePointerView: { getArrayBuffer(pointer: object, length: number): ArrayBuffer };
};

const TYPES = { int: "i32", long: "i64", double: "f64", buffer: "buffer", void: "void" } as const;

export function openLibrary<Name extends string>(file: string, signatures: Record<Name, Signature>): Library<Name> {
  const symbols: Record<string, ForeignSymbol> = {};
  for (const name in signatures) {
    const [result, ...parameters] = signatures[name];
    symbols[name] = { result: TYPES[result], parameters: parameters.map((type: CType) => TYPES[type]) };
  }
  const library: Record<string, NativeFunction> = {};
  for (const [name, call] of Object.entries(Deno.dlopen(file, symbols).symbols)) {
    library[name] = (...args) => Number(call(...args));
  }
  return library as Library<Name>;
}

export function addressOf(bytes: Uint8Array | Uint32Array): number {
  return Number(Deno.UnsafePointer.value(Deno.UnsafePointer.of(bytes)));
}

export function memoryAt(address: number, length: number): ArrayBuffer {
  return Deno.UnsafePointerView.getArrayBuffer(Deno.UnsafePointer.create(BigInt(address)), length);
}

export function deflateRaw(bytes: Uint8Array<ArrayBuffer>): Uint8Array {
  return deflateRawSync(bytes, { level: 4 });
}

export function collectGarbage(): void {
  // V8 collects young objects often enough by itself.
}

export const isCompiled = (): boolean => false;

/** The arguments that the runtime needs to run this program. */
export function runtimeWords(): string[] {
  return ["run", "-A", fileURLToPath(Deno.mainModule)];
}

export function startPoller(): BackgroundPoller {
  const library = Deno.dlopen("libc.so.6", {
    poll: { result: "i32", parameters: ["buffer", "i32", "i32"], nonblocking: true },
  });
  return {
    poll: async (entries, timeout) => {
      await library.symbols.poll?.(entries, entries.length / 2, timeout);
    },
    close: () => library.close(),
  };
}
