// Our own digits, so that a number needs no font library and shows with the first frame.
import type { Mask } from "./pixels.ts";
import { rasterise } from "./vector.ts";

/** Centre lines in a cell 12.4 wide and 16 high. All have one width, so a changing number does not jitter. */
const DIGITS = [
  "M6.2 1.2C3.2 1.2 1.8 4 1.8 8C1.8 12 3.2 14.8 6.2 14.8C9.2 14.8 10.6 12 10.6 8C10.6 4 9.2 1.2 6.2 1.2",
  "M3.4 4L7.4 1.3V14.7",
  "M2.2 4.6C2.4 2.5 4 1.2 6.2 1.2C8.5 1.2 10.1 2.7 10.1 4.7C10.1 6.4 9.1 7.5 7.5 9.2L2.2 14.7H10.4",
  "M2.3 3.8C2.8 2.1 4.3 1.2 6.2 1.2C8.4 1.2 9.9 2.5 9.9 4.4C9.9 6.4 8.2 7.7 5.6 7.7" +
    "C8.6 7.7 10.4 9 10.4 11.2C10.4 13.4 8.6 14.8 6.2 14.8C4.1 14.8 2.5 13.8 2 12.1",
  "M8.6 14.7V1.3L1.4 11.3H11.1",
  "M9.7 1.3H3.2L2.5 7.9C3.3 6.7 4.7 6.1 6.2 6.1C8.7 6.1 10.4 7.9 10.4 10.4C10.4 13 8.6 14.8 6.1 14.8" +
    "C4.2 14.8 2.7 13.9 2.1 12.3",
  "M9.7 2.8C9 1.8 7.9 1.2 6.5 1.2C3.5 1.2 1.9 4 1.9 8.4V10.5A4.3 0 0 10.5 10.5A4.3 0 0 1.9 10.5",
  "M2 1.3H10.4L4.6 14.7",
  "M6.2 7.6C4 7.6 2.5 6.3 2.5 4.4C2.5 2.5 4 1.2 6.2 1.2C8.4 1.2 9.9 2.5 9.9 4.4C9.9 6.3 8.4 7.6 6.2 7.6" +
    "C3.7 7.6 1.9 9.1 1.9 11.2C1.9 13.4 3.7 14.8 6.2 14.8C8.7 14.8 10.5 13.4 10.5 11.2C10.5 9.1 8.7 7.6 6.2 7.6",
  "M2.7 13.2C3.4 14.2 4.5 14.8 5.9 14.8C8.9 14.8 10.5 12 10.5 7.6V5.5A4.3 0 0 1.9 5.5A4.3 0 0 10.5 5.5",
];
const CELL_WIDTH = 12.4;
const CELL_HEIGHT = 16;

export function digitWidth(height: number): number {
  return Math.round((height * CELL_WIDTH) / CELL_HEIGHT);
}

export function digitMask(digit: number, height: number): Mask {
  const layers = [{ path: DIGITS[digit] ?? "", stroke: 2.3 }];
  return rasterise(layers, digitWidth(height), height, height / CELL_HEIGHT);
}
