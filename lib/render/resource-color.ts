// A colour that names an X resource or a colour of the theme is a number too, so that settings and widgets pass it on
// like any other. Its low 32 bits, which are all that bitwise operators see, are the fallback; the bits above them
// index the list of references.
import type { ColorRole } from "./theme-colors.ts";

const SPAN = 2 ** 32;
/** Senders of messages can name resources, so the list has an end. Later names are their fallback. */
const MAX_REFERENCES = 1024;

export interface Reference {
  name: string;
  /** Set for a colour of the theme, and not for an X resource. */
  role?: ColorRole;
  hasFallback: boolean;
  /** The alpha was set afterwards, and wins over the one that is looked up. */
  fixedAlpha: boolean;
}

const references: Reference[] = [];

export function refer(reference: Reference, fallback: number): number {
  const { name, hasFallback, fixedAlpha } = reference;
  const known = references.findIndex(
    (each) => each.name === name && each.hasFallback === hasFallback && each.fixedAlpha === fixedAlpha,
  );
  if (known < 0 && references.length >= MAX_REFERENCES && !reference.role) return fallback;
  return (known < 0 ? references.push(reference) : known + 1) * SPAN + fallback;
}

export function referenceOf(color: number): Reference | undefined {
  return color < SPAN ? undefined : references[Math.floor(color / SPAN) - 1];
}
