// Loads theme icons and image files as pixels.
import type { Icon } from "../render/icons.ts";
import { type Bitmap, type Mask, maskOf } from "../render/pixels.ts";
import { fitted, resize } from "../render/resize.ts";
import { OsdError, quote } from "../system/error.ts";
import { status } from "../system/files.ts";
import { textOf } from "./desktop-files.ts";
import { loadImage } from "./load.ts";
import { themeIconFile } from "./theme.ts";

/** Whether a file is only a shape, to be drawn in the colour of the text. KDE's themes say so inside the file. */
function isSymbolic(path: string): boolean {
  if (/[-.]symbolic\.(svg|png)$/.test(path)) return true;
  const svg = path.endsWith(".svg") ? textOf(path) : "";
  return svg.includes('class="ColorScheme-Text"') && !/class="ColorScheme-(?!Text")|fill(:|=")\s*(#|url)/.test(svg);
}

/** A dot may be a file's ending, or part of a name such as org.gnome.Maps. */
function fileOf(icon: string, size: number): string {
  const dotted = icon.includes(".");
  if (icon.includes("/") || (dotted && status(icon))) return icon;
  const file = themeIconFile(icon, size) ?? (dotted ? icon : undefined);
  if (file === undefined) throw new OsdError("file", `the icon theme has no ${quote(icon)}`);
  return file;
}

/** Fits the icon to a square of `size`. A symbolic icon is returned as a mask. */
export function loadIcon(icon: Icon, size: number): Bitmap | Mask {
  const room = { width: size, height: size };
  if (typeof icon !== "string") return resize(icon, fitted(icon, room, Number.POSITIVE_INFINITY));
  const file = fileOf(icon, size);
  const bitmap = loadImage(file, room, Number.POSITIVE_INFINITY);
  return isSymbolic(file) ? maskOf(bitmap) : bitmap;
}
