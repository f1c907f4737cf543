/// <reference lib="esnext.disposable" preserve="true" />

/** Fixed when a display is opened. */
export interface DisplayOptions {
  /** By default, Wayland in a Wayland session, else X11. */
  backend?: "x11" | "wayland";
  /** Multiplies sizes, in place of `Xft.dpi`. */
  scale?: number;
  /** Gets what the commands would print as a warning. */
  onWarning?: (message: string) => void;
}

/** Sizes are pixels and times are milliseconds. Colours are X11 names, `#rrggbb` or `#rrggbbaa`. */
export interface TextOptions {
  /** How many rows there are. */
  lines?: number;
  /** `Sans Bold 24`, `mono:size=16` or an X font name. */
  font?: string;
  color?: string;
  position?: "top" | "middle" | "bottom";
  align?: "left" | "center" | "right";
  /** From the top, or up from the middle or bottom. */
  offset?: number;
  /** From the side that `align` names. */
  indent?: number;
  shadow?: number;
  shadowColor?: string;
  outline?: number;
  outlineColor?: string;
  /** Ticks in a percentage bar or slider, or a share of the screen's width such as `"50%"`. -1 spans 80 %. */
  barLength?: number | `${number}%`;
  longLines?: "clip" | "wrap" | "ellipsis";
  /** Read text as Pango markup. */
  markup?: boolean;
  /** A panel's size and place, such as `80cx24l+30+30*top/left`. */
  geometry?: string;
  /** Where the text stands in its panel, such as `center/middle`. */
  textAlign?: string;
  /** One to four sizes, as in CSS. */
  padding?: number | string;
  background?: string;
  radius?: number;
  /** An icon of ours or of the user's theme, or an image file. */
  icon?: string;
  /** A PNG, JPEG or SVG file. */
  image?: string;
  /** A name, a number from 1, `active`, `pointer`, `primary`, `all` or `screen`. */
  monitor?: string | number;
  /** From the last change until it hides. 0 or -1 stays. */
  timeout?: number;
  fadeIn?: number;
  fadeOut?: number;
}

export interface BarOptions {
  /** The name of a built-in style or of one in `config`, or style keys as a config file has them. */
  style?: string | ConfigGroup;
  /** A TOML or libconfig file of styles. No file is read unless it is named here. */
  config?: string;
  /** The value of a full bar; 100 by default. */
  max?: number;
  /** From the last value until it hides, in milliseconds. 0 stays. */
  timeout?: number;
  monitor?: string | number;
}

export interface BarDetails {
  /** Use the alternate colours, as for a muted volume. */
  alternate?: boolean;
  label?: string;
  /** An icon of ours or of the user's theme, or an image file. */
  icon?: string;
}

export type PngOptions = {
  /** 1920 by 1080 by default. */
  screen?: { width: number; height: number };
  scale?: number;
  onWarning?: (message: string) => void;
} & (({ text: string } & TextOptions) | ({ value: number } & BarOptions & BarDetails));

export interface MonitorInfo {
  name: string;
  x: number;
  y: number;
  /** In device pixels. */
  width: number;
  height: number;
  scale: number;
  primary: boolean;
}

/** 64-bit integers are bigints. */
export type ConfigValue = string | number | bigint | boolean | ConfigValue[] | ConfigGroup;

export interface ConfigGroup {
  [name: string]: ConfigValue;
}
