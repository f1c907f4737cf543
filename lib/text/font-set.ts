// Xlib makes a font set of a core font's name: one font for each charset of the locale. We draw with one font and its
// Unicode variant, and take only the row height from the set.
import type { Extent, FontServer, Glyph, GlyphSet } from "../render/glyphs.ts";
import { lazy } from "../system/lazy.ts";
import { env } from "../system/paths.ts";
import { corePatterns } from "./font-name.ts";

/** The charsets of Xlib's UTF-8 locales, after ISO 8859-1. */
const OTHER_CHARSETS = [
  ...[2, 3, 4, 5, 7, 9, 13, 14, 15].map((part) => `iso8859-${part}`),
  ...["koi8-r", "jisx0208.1983-0", "ksc5601.1987-0", "gb2312.1980-0", "jisx0201.1976-0", "iso10646-1"],
];
const CHARSET = /[^-]*-[^-]*$/;
const FIRST_HIGH_CODE = 0x80;

/** Fonts that differ only in charset and nominal resolution share one design, so they have the same height. */
const designOf = (name: string): string => name.toLowerCase().split("-").slice(0, 13).toSpliced(8, 3).join("-");

/** A row is as high as the whole set, even where the text uses only `found`. */
export function rowExtent(server: FontServer, asked: string, found: string, own: Extent): Extent {
  if (!/\.utf-?8/i.test(env("LC_ALL") ?? env("LC_CTYPE") ?? env("LANG") ?? "")) return own;
  const tries = OTHER_CHARSETS.map((charset) => corePatterns(asked, charset).filter((each) => each.endsWith(charset)));
  const names = server.find(tries.flat());
  const others = tries.flatMap(({ length }) => names.splice(0, length).find(Boolean) ?? []);
  const all = [own, ...server.extents(others.filter((name) => designOf(name) !== designOf(found)))];
  return { ascent: Math.max(...all.map((each) => each.ascent)), descent: Math.max(...all.map((each) => each.descent)) };
}

export function unicodeVariant(server: FontServer, set: GlyphSet): GlyphSet | undefined {
  const name = set.fullName();
  return name.startsWith("-") ? server.open(name.replace(CHARSET, "iso10646-1")) : undefined;
}

/** From a character that is not ASCII to its code in the font. */
function highCodes(fullName: string): (char: number) => number | undefined {
  const charset = (fullName.startsWith("-") && CHARSET.exec(fullName)?.[0]) || "";
  // A font of symbols has no characters, and is used by its codes.
  if (!/^(iso8859-(?!1$)|koi8-|microsoft-|jisx|ksc|gb|big5)/.test(charset)) return (char) => char;
  const bytes = Uint8Array.from({ length: FIRST_HIGH_CODE }, (_, index) => FIRST_HIGH_CODE + index);
  let chars = "";
  try {
    const label = charset.replace("microsoft-", "") as ConstructorParameters<typeof TextDecoder>[0];
    chars = new TextDecoder(label).decode(bytes);
  } catch {
    // With no table for the charset, other fonts supply all but ASCII.
  }
  return (char) => bytes[chars.indexOf(String.fromCodePoint(char))];
}

/** The same font, with its glyphs under their Unicode numbers whatever its own encoding. */
export function byUnicode(set: GlyphSet): GlyphSet {
  const high = lazy(() => highCodes(set.fullName()));
  const codeOf = (char: number): number => (char < FIRST_HIGH_CODE ? char : (high()(char) ?? -1));
  return {
    ascent: set.ascent,
    descent: set.descent,
    fullName: set.fullName,
    advance: (char) => set.advance(codeOf(char)),
    glyphs: (chars) => {
      const fetched = set.glyphs(chars.map(codeOf));
      const glyphs = new Map<number, Glyph>();
      for (const char of chars) {
        const glyph = fetched.get(codeOf(char));
        if (glyph) glyphs.set(char, glyph);
      }
      return glyphs;
    },
  };
}
