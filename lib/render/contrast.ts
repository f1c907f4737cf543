// Mixing colours, and their contrast as WCAG 2 measures it. These take plain colours, not references.
import { BLACK, type Color, rgba, WHITE, withAlpha } from "./color.ts";

/** WCAG's least contrast for ordinary text, and for shapes such as a bar. */
export const TEXT_CONTRAST = 4.5;
export const SHAPE_CONTRAST = 3;

const channels = (color: Color): number[] => [(color >> 16) & 255, (color >> 8) & 255, color & 255];

/** An opaque colour that lies `share` of the way from one to the other. */
export function mix(from: Color, to: Color, share: number): Color {
  const target = channels(to);
  const [red = 0, green = 0, blue = 0] = channels(from).map((value, index) =>
    Math.round(value + ((target[index] ?? 0) - value) * share),
  );
  return rgba(red, green, blue);
}

const over = (color: Color, backdrop: Color): Color => mix(backdrop, color, (color >>> 24) / 255);

function luminance(color: Color): number {
  const [red = 0, green = 0, blue = 0] = channels(color).map((value) =>
    value <= 10 ? value / 255 / 12.92 : ((value / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/**
 * From 1 to 21. A translucent background counts over a black or a white wallpaper, whichever is worse. `face` is a
 * layer between the background and the text, such as a button.
 */
export function contrast(text: Color, background: Color, face: Color = 0): number {
  const ratios = [BLACK, WHITE].map((wallpaper) => {
    const behind = over(face, over(background, wallpaper));
    const [a, b] = [luminance(over(text, behind)) + 0.05, luminance(behind) + 0.05];
    return Math.max(a / b, b / a);
  });
  return Math.min(...ratios);
}

/** Whether black text reads better on it than white. */
export const isLight = (color: Color): boolean => luminance(color) > 0.179;

const STEPS = 40;

/** `color`, moved towards black or white just far enough to stand out from `background`. */
export function readable(color: Color, background: Color, least: number = TEXT_CONTRAST): Color {
  const extreme = isLight(background) ? BLACK : WHITE;
  for (let step = 0; step < STEPS; step++) {
    const candidate = withAlpha(mix(color, extreme, step / STEPS), color >>> 24);
    if (contrast(candidate, background) >= least) return candidate;
  }
  return extreme;
}
