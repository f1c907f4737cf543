/** C types as both runtimes can pass them. Pointers that C owns travel as `long`, our own memory as `buffer`. */
export type CType = "int" | "long" | "double" | "buffer" | "void";

/** The result, then the parameters. */
export type Signature = readonly [CType, ...CType[]];

export type NativeArgument = number | Uint8Array | Int32Array | Uint32Array | BigUint64Array | null;
export type NativeFunction = (...args: NativeArgument[]) => number;
export type Library<Name extends string> = Record<Name, NativeFunction>;

/** Waits on a `struct pollfd` array away from the main thread. */
export interface BackgroundPoller {
  poll(entries: Int32Array, timeout: number): Promise<void>;
  close(): void;
}
