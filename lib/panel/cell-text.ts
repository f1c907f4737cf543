// Makes any text fit for a cell: one line, with no control characters, in the fonts of a fallback chain.
import { cleanText } from "../input/clean.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { coverageOf } from "../text/coverage.ts";
import { scalableName } from "../text/font-name.ts";
import { checkMarkup } from "../text/pango.ts";
import type { ApplyFonts } from "../widgets/status-style.ts";
import { sizedFont } from "../widgets/theme.ts";

/** No bar shows more. Markup is mostly tags. */
const MAX_CHARACTERS = { plain: 600, markup: 8192 };
/** An empty face stands for the theme's. */
export const THEME_FONT: PanelFont = { face: "", size: 10 };

export interface PanelFont {
  face: string;
  /** Points. */
  size: number;
}

const oneLine = (text: string, most: number): string => cleanText(text.slice(0, most).replace(/[\t\n]+/g, " "));

/** Markup that cannot be read is shown as it was written. */
export function cellText(text: string, markup: boolean = false, warn?: Warn): { text: string; markup: boolean } {
  const marked = markup ? oneLine(text, MAX_CHARACTERS.markup) : undefined;
  const fault = marked === undefined ? undefined : attempt(() => checkMarkup(marked));
  if (fault instanceof OsdError) warn?.(fault.message);
  else if (marked !== undefined) return { text: marked, markup: true };
  return { text: oneLine(text, MAX_CHARACTERS.plain), markup: false };
}

export const escapeMarkup = (text: string): string =>
  text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
const nameOf = ({ face, size }: PanelFont): string => `${face} ${size}`;

/** A font of emoji has digits and a space too, but only to build its pictures from. */
const hasLetters = ({ face }: PanelFont): boolean => coverageOf(face)?.(0x61) === true;

/** Each character is set in the first installed font that has it, at that font's size; ASCII in one that has letters. */
export function fontChain(listed: readonly PanelFont[], themeFont: string = "Sans"): ApplyFonts {
  const usual = sizedFont(themeFont, THEME_FONT.size);
  const fonts = listed.map(({ face, size }) => ({ face: face || scalableName(usual).face, size }));
  const [named] = fonts;
  if (!named) return (text, markup) => ({ text, font: usual, markup });
  const installed = fonts.length > 1 ? fonts.filter(({ face }) => coverageOf(face)) : [];
  const first = installed.length ? (installed.find(hasLetters) ?? { ...named, face: "Sans" }) : named;
  const font = nameOf(first);
  if (installed.every((each) => each === first)) return (text, markup) => ({ text, font, markup });
  const inItsFont = (character: string): string => {
    const entity = /^&#(x?)(\w+);/.exec(character);
    const codePoint = entity ? Number.parseInt(entity[2] ?? "", entity[1] ? 16 : 10) : (character.codePointAt(0) ?? 0);
    const plain = character.length === 1 && codePoint < 0x80;
    const owner = plain ? first : (installed.find(({ face }) => coverageOf(face)?.(codePoint)) ?? first);
    return owner === first ? character : `<span font="${escapeMarkup(nameOf(owner))}">${character}</span>`;
  };
  // Marks and joiners stay with the character that they change.
  const pieces = /<[^>]*>|&[^;]*;|.(?:\p{M}|\p{Emoji_Modifier}|\u200d[^<&])*/gu;
  return (text, markup) => ({
    text: (markup ? text : escapeMarkup(text)).replace(pieces, (piece) =>
      piece[0] === "<" ? piece : inItsFont(piece),
    ),
    font,
    markup: true,
  });
}
