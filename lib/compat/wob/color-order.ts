// Up to 0.11 wob read a colour as #AARRGGBB, and in 0.12 and 0.13 as #RRGGBBAA. A script does not say which it was
// written for, so we score both orders and take the one that gives the more plausible colours.

export type ColorOrder = "argb" | "rgba";

export interface Sample {
  word: string;
  /** The bar's own colour, which nobody makes invisible. */
  isBar: boolean;
}

const EIGHT_DIGITS = /^#[0-9a-f]{8}$/i;
/** Common alpha values: a doubled digit, a round number, or a round percentage of 255. */
const USUAL_ALPHA = /^((.)\2|.0|4d|7f|b3|bf|d9|e6|f2)$/;
const FAINT_ALPHA = 0x40;

/** The colour with its alpha last, as in wob.ini. */
export function alphaLast(word: string, order: ColorOrder): string {
  return order === "argb" && EIGHT_DIGITS.test(word) ? word.slice(3) + word.slice(1, 3) : word;
}

function unlikeliness({ word, isBar }: Sample, order: ColorOrder): number {
  const digits = alphaLast(word, order).slice(-8).toLowerCase();
  const alpha = digits.slice(6);
  const alphaPenalty = alpha === "ff" ? 0 : USUAL_ALPHA.test(alpha) ? 2 : 3;
  const faintPenalty = Number.parseInt(alpha, 16) >= FAINT_ALPHA ? 0 : isBar ? 5 : 1;
  // Black, white and grey are the commonest choices, and three equal channels are seldom chance.
  const grey = /^(..)\1\1/.test(digits);
  return alphaPenalty + faintPenalty - (grey ? 2 : 0);
}

/** Undefined on a tie. `hint` favours RRGGBBAA by as much as one common colour would. */
export function likelyOrder(samples: readonly Sample[], hint: boolean = false): ColorOrder | undefined {
  const rgbaAdvantage = samples
    .filter(({ word }) => EIGHT_DIGITS.test(word))
    .reduce((sum, sample) => sum + unlikeliness(sample, "argb") - unlikeliness(sample, "rgba"), hint ? 1.5 : 0);
  return rgbaAdvantage === 0 ? undefined : rgbaAdvantage > 0 ? "rgba" : "argb";
}
