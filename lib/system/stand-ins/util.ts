// What the executable holds in place of `node:util`, which takes milliseconds to load.

/** For citty, whose argument parsing we do not use. */
export function parseArgs(): { values: Record<string, never>; positionals: string[] } {
  return { values: {}, positionals: [] };
}

/** For dbus-native, which tells the console how to print its values. */
export const inspect: { custom: symbol } = { custom: Symbol.for("nodejs.util.inspect.custom") };
