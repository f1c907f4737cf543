// What the executable holds in place of `node:util`, which takes milliseconds to load.

/** For citty, whose reading of the words we do not use. */
export function parseArgs(): { values: Record<string, never>; positionals: string[] } {
  return { values: {}, positionals: [] };
}
