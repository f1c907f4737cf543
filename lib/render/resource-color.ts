// A colour that names an X resource is a number too, so that settings and widgets pass it on like any other. Its low 32
// bits, which are all that bitwise operators see, are the fallback; the bits above them say which resource it is.

const SPAN = 2 ** 32;
/** Senders of messages can name resources, so the list has an end. Later names are their fallback. */
const MAX_REFERENCES = 1024;

export interface Reference {
  name: string;
  hasFallback: boolean;
  /** The alpha was set afterwards, and wins over the resource's. */
  fixedAlpha: boolean;
}

const references: Reference[] = [];

export function refer(reference: Reference, fallback: number): number {
  const { name, hasFallback, fixedAlpha } = reference;
  const known = references.findIndex(
    (each) => each.name === name && each.hasFallback === hasFallback && each.fixedAlpha === fixedAlpha,
  );
  if (known < 0 && references.length === MAX_REFERENCES) return fallback;
  return (known < 0 ? references.push(reference) : known + 1) * SPAN + fallback;
}

export function referenceOf(color: number): Reference | undefined {
  return color < SPAN ? undefined : references[Math.floor(color / SPAN) - 1];
}
