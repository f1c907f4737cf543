// The runtime's events that a long-running process handles.
import { currentScope } from "./scope.ts";

/** Calls back when the process is asked to end. */
export function onTerminate(callback: () => void): void {
  for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"] as const) process.on(signal, callback);
}

/** A promise that fails unawaited is the fault of the scope whose callback settled it. */
export function reportRejections(): void {
  process.on("unhandledRejection", (error) => currentScope()?.onError(error));
}
