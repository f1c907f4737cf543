// Says whose fault an exception in a callback is, so that one feature of a process can fail alone.

export interface Scope {
  onError(error: unknown): void;
}

let current: Scope | undefined;
let defaultScope: Scope | undefined;

export const currentScope = (): Scope | undefined => current ?? defaultScope;

/** For all that has no scope of its own. Without it, such an exception ends the process. */
export function setDefaultScope(scope: Scope): void {
  defaultScope = scope;
}

/** For the loop, which keeps a callback's scope until the promises that it settled have run. */
export function enterScope(scope: Scope | undefined): void {
  current = scope;
}

/** What `work` registers with the loop belongs to `scope` too. With no scope, its exception goes to the caller. */
export function inScope(scope: Scope | undefined, work: () => void): void {
  try {
    withScope(scope, work);
  } catch (error) {
    const owner = scope ?? defaultScope;
    if (!owner) throw error;
    owner.onError(error);
  }
}

/** For a listener of something that several features share: it runs in the scope that subscribed. */
export function bindScope<Args extends unknown[]>(callback: (...args: Args) => void): (...args: Args) => void {
  const scope = current;
  return (...args) => inScope(scope, () => callback(...args));
}

/** Like `inScope`, for work whose result or exception is the caller's. */
export function withScope<T>(scope: Scope | undefined, work: () => T): T {
  const outer = current;
  current = scope;
  try {
    return work();
  } finally {
    current = outer;
  }
}
