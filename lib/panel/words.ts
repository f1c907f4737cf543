// From anyone's text to what is set: on one line, and in the fonts of a chain.
import { cleanText } from "../input/clean.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { coverageOf } from "../text/coverage.ts";
import { checkMarkup } from "../text/pango.ts";
import type { Item } from "../widgets/status-style.ts";

/** No bar shows more. Markup is mostly tags. */
const MAX_CHARACTERS = { plain: 600, markup: 8192 };
export const USUAL_FONT: PanelFont = { face: "Sans", size: 10 };

export interface PanelFont {
  face: string;
  /** Points. */
  size: number;
}

const oneLine = (text: string, most: number): string => cleanText(text.slice(0, most).replace(/[\t\n]+/g, " "));

/** Markup that cannot be read is shown as it was written. */
export function wordsOf(text: string, markup: boolean = false, warn?: Warn): { text: string; markup: boolean } {
  const marked = markup ? oneLine(text, MAX_CHARACTERS.markup) : undefined;
  const fault = marked === undefined ? undefined : attempt(() => checkMarkup(marked));
  if (fault instanceof OsdError) warn?.(fault.message);
  else if (marked !== undefined) return { text: marked, markup: true };
  return { text: oneLine(text, MAX_CHARACTERS.plain), markup: false };
}

const escaped = (text: string): string => text.replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`);
const nameOf = ({ face, size }: PanelFont): string => `${face} ${size}`;

/** A font of emoji has digits and a space too, but only to build its pictures from. */
const hasLetters = ({ face }: PanelFont): boolean => coverageOf(face)?.(0x61) === true;

/** Each character is set in the first installed font that has it, at that font's size; ASCII in one that has letters. */
export function fontChain(fonts: readonly PanelFont[]): Item["dress"] {
  const [named = USUAL_FONT] = fonts;
  const installed = fonts.length > 1 ? fonts.filter(({ face }) => coverageOf(face)) : [];
  const first = installed.length ? (installed.find(hasLetters) ?? { ...named, face: USUAL_FONT.face }) : named;
  const font = nameOf(first);
  if (installed.every((each) => each === first)) return (text, markup) => ({ text, font, markup });
  const dressed = (character: string): string => {
    const entity = /^&#(x?)(\w+);/.exec(character);
    const codePoint = entity ? Number.parseInt(entity[2] ?? "", entity[1] ? 16 : 10) : (character.codePointAt(0) ?? 0);
    const plain = character.length === 1 && codePoint < 0x80;
    const owner = plain ? first : (installed.find(({ face }) => coverageOf(face)?.(codePoint)) ?? first);
    return owner === first ? character : `<span font="${escaped(nameOf(owner))}">${character}</span>`;
  };
  // Marks and joiners stay with the character that they change.
  const pieces = /<[^>]*>|&[^;]*;|.(?:\p{M}|\p{Emoji_Modifier}|\u200d[^<&])*/gu;
  return (text, markup) => ({
    text: (markup ? text : escaped(text)).replace(pieces, (piece) => (piece[0] === "<" ? piece : dressed(piece))),
    font,
    markup: true,
  });
}
