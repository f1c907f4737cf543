// A theme: the few values that a user chooses, and every colour that is derived from them.
import { BLACK, type Color, faded, themeColor, WHITE, withAlpha } from "../render/color.ts";
import { contrast, isLight, mix, readable, SHAPE_CONTRAST, TEXT_CONTRAST } from "../render/contrast.ts";
import { type ColorRole, DARK_COLORS } from "../render/theme-colors.ts";

/** What one theme file, or the top of the config, says about colour. A colour may name an X resource. */
export interface ColorChoice {
  background?: Color;
  foreground?: Color;
  accent?: Color;
  border?: Color;
  warning?: Color;
  critical?: Color;
  /** From 0 to 1. */
  opacity?: number;
}

export interface Theme {
  /** As the config writes it. */
  name: string;
  /** A later choice wins: the theme's ancestors, the theme, then the config's own keys. */
  colors: readonly ColorChoice[];
  /** Only for `auto`: takes the place of `colors` while the desktop prefers light. */
  lightColors?: readonly ColorChoice[];
  font?: string;
  radius?: number;
  /** Multiplies every size, on top of the monitor's own scale. */
  scale: number;
}

export const DEFAULT_THEME: Theme = { name: "dark", colors: [], scale: 1 };

export type ThemeColors = Record<ColorRole, Color>;

const [BUTTON_STRENGTH, HOVER_STRENGTH, DIM_STRENGTH] = [0.12, 0.28, 0.68];

/** A button's face is a weak form of its text's colour. */
export function buttonColor(text: Color, hovered: boolean): Color {
  if (hovered && text === themeColor("foreground")) return themeColor("hover");
  if (hovered && text === themeColor("critical_text")) return themeColor("critical_hover");
  return faded(text, hovered ? HOVER_STRENGTH : BUTTON_STRENGTH);
}

/** For text that matters less, such as the name of a hidden workspace. */
export const dimmed = (text: Color): Color =>
  text === themeColor("foreground") ? themeColor("dim_text") : faded(text, DIM_STRENGTH);

/** A hovered button is as strong as its text allows, but always differs from one that is not hovered. */
function hoverFor(text: Color, background: Color): Color {
  let strength = HOVER_STRENGTH;
  while (strength > BUTTON_STRENGTH + 0.06 && contrast(text, background, faded(text, strength)) < TEXT_CONTRAST)
    strength -= 0.01;
  return faded(text, strength);
}

function dimFor(text: Color, background: Color): Color {
  let strength = DIM_STRENGTH;
  while (strength < 0.99 && contrast(faded(text, strength), background) < TEXT_CONTRAST) strength += 0.01;
  return faded(text, strength);
}

const DARK_ALPHA = DARK_COLORS.background >>> 24;
const DARK_TEXT = 0xff202024;
/** A notification's body is drawn at 85 % of the text colour, so the text itself needs more than the least contrast. */
const HEADING_CONTRAST = 7;

interface Base extends ColorChoice {
  background: Color;
  foreground: Color;
  warning: Color;
  critical: Color;
}

const DARK_BASE: Base = {
  background: DARK_COLORS.background,
  foreground: DARK_COLORS.foreground,
  warning: DARK_COLORS.warning,
  critical: DARK_COLORS.critical,
};

/** Contrast is judged at the usual opacity or more: below that it depends on the wallpaper, which the user chose. */
export const asBackdrop = (background: Color): Color => withAlpha(background, Math.max(background >>> 24, DARK_ALPHA));

/** Colours that a choice leaves alone are inherited, and adjusted if its background would hide them. */
function applyChoice(base: Base, choice: ColorChoice): Base {
  const given = choice.background ?? base.background;
  const ownAlpha = given >>> 24 < 255 ? given >>> 24 : base.background >>> 24;
  const background = withAlpha(given, choice.opacity === undefined ? ownAlpha : choice.opacity * 255);
  if (choice.background === undefined) return { ...base, ...choice, background };
  const backdrop = asBackdrop(background);
  const plainText = readable(isLight(background) ? DARK_TEXT : WHITE, backdrop);
  return {
    foreground: contrast(base.foreground, backdrop) >= TEXT_CONTRAST ? base.foreground : plainText,
    accent: base.accent === undefined ? undefined : readable(base.accent, backdrop, SHAPE_CONTRAST),
    warning: readable(base.warning, backdrop, SHAPE_CONTRAST),
    critical: base.critical,
    ...choice,
    background,
  };
}

function derive({ background, foreground, accent, border, warning, critical }: Base): ThemeColors {
  const alpha = background >>> 24;
  const backdrop = asBackdrop(background);
  const light = isLight(background);
  // Errors get a red background, also on a theme that is blue or nearly clear.
  const neutral = mix(background, light ? WHITE : DARK_COLORS.background, 0.6);
  const alarm = withAlpha(mix(neutral, critical, light ? 0.15 : 0.24), (alpha + 255) / 2);
  const alarmText = readable(mix(foreground, critical, 0.12), asBackdrop(alarm), HEADING_CONTRAST);
  return {
    background,
    foreground,
    accent: accent ?? foreground,
    border: withAlpha(border ?? mix(background, foreground, 0.25), alpha),
    warning,
    critical,
    track: faded(foreground, light ? 0.15 : 0.19),
    muted: mix(background, foreground, 0.46),
    muted_text: readable(mix(background, foreground, 0.67), backdrop),
    dim_text: dimFor(foreground, backdrop),
    muted_track: faded(foreground, light ? 0.1 : 0.13),
    muted_warning: mix(background, warning, 0.5),
    warning_text: readable(warning, backdrop),
    hover: hoverFor(foreground, backdrop),
    error_background: alarm,
    error_border: withAlpha(mix(background, critical, 0.7), alarm >>> 24),
    error_text: alarmText,
    critical_background: alarm,
    critical_accent: readable(critical, asBackdrop(alarm), SHAPE_CONTRAST),
    critical_text: alarmText,
    critical_hover: hoverFor(alarmText, asBackdrop(alarm)),
    message_background: background,
    strip_background: faded(background, 0.79),
    strip_accent: accent ?? DARK_COLORS.strip_accent,
    outline: isLight(foreground) ? BLACK : WHITE,
  };
}

/** Every colour of a theme. `resolve` looks up those that name an X resource. */
export function themeColors(choices: readonly ColorChoice[], resolve: (color: Color) => Color): ThemeColors {
  const resolved = choices.map(({ opacity, ...colors }): ColorChoice => {
    const entries = Object.entries(colors).map(([name, color]) => [name, resolve(color)]);
    return { ...Object.fromEntries(entries), opacity };
  });
  const colors = derive(resolved.reduce(applyChoice, DARK_BASE));
  // The dark theme's colours are finer-tuned than the formulas, so each one that a theme leaves unchanged is kept.
  const dark = derive(DARK_BASE);
  for (const role of Object.keys(colors) as ColorRole[]) {
    if (colors[role] === dark[role]) colors[role] = DARK_COLORS[role];
  }
  return colors;
}

/** A font's name, with `size` points added if it has no size. */
export function sizedFont(font: string, size: number): string {
  if (/^[-*]|\*|^fixed$|^\d+x\d+|size=|[\s-][\d.]+(px)?(:|$)/i.test(font)) return font;
  return font.includes(":") ? `${font}:size=${size}` : `${font} ${size}`;
}
