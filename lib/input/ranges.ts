// The ranges of numbers that both an option and a setting can give.

export type Range = readonly [low: number, high: number];

export const MAX_VALUE = 1e15;

export const SCALE: Range = [0.25, 8];
/** The value of a full bar. */
export const FULL_VALUE: Range = [0.000001, MAX_VALUE];
/** Per cent. */
export const STEP: Range = [0.01, 1000];
export const LEVEL: Range = [0, 1000];
export const MILLISECONDS: Range = [0, 2 ** 31 - 1];
export const EXPONENT: Range = [0.1, 10];
