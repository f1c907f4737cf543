// The names of a theme's colours. A style or a panel file writes one as `theme:accent`.

/** 0xAARRGGBB. These are the dark theme's values, which also apply wherever no theme is set. */
export const DARK_COLORS = {
  background: 0xe01c1c20,
  foreground: 0xffffffff,
  accent: 0xffffffff,
  border: 0xe055555c,
  warning: 0xffff9f43,
  critical: 0xffe5534b,
  track: 0x30ffffff,
  muted: 0xff85858d,
  muted_text: 0xffb4b4bb,
  dim_text: 0xadffffff,
  muted_track: 0x22ffffff,
  muted_warning: 0xff8f6a47,
  warning_text: 0xffffb86b,
  hover: 0x47ffffff,
  error_background: 0xee3d1616,
  error_border: 0xeea8423c,
  error_text: 0xffffe3e0,
  critical_background: 0xf0451414,
  critical_accent: 0xffff8a80,
  critical_text: 0xfffff1ef,
  critical_hover: 0x47fff1ef,
  message_background: 0xe61c1c20,
  strip_background: 0xb01c1c20,
  strip_accent: 0xff4da3ff,
  outline: 0xff000000,
} as const;

export type ColorRole = keyof typeof DARK_COLORS;

export const isColorRole = (name: string): name is ColorRole => Object.hasOwn(DARK_COLORS, name);
