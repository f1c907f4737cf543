// What could not be drawn is refused here, before anything is shown.
import { loadIcon } from "../image/icon.ts";
import { checkImage } from "../image/load.ts";
import { findNamedIcon } from "../image/theme.ts";
import { cleanText } from "../input/clean.ts";
import { didYouMean } from "../input/suggest.ts";
import { findIcon, ICON_NAMES } from "../render/icons.ts";
import { OsdError, quote } from "../system/error.ts";
import { checkMarkup } from "../text/pango.ts";
import type { TextStyle } from "../widgets/text-style.ts";

const TRIAL_SIDE = 16;

export function checkText(style: TextStyle, text: string): void {
  if (style.markup) checkMarkup(cleanText(text));
}

export function checkPictures({ image, icon }: TextStyle): void {
  if (image !== undefined) checkImage(image);
  if (icon !== undefined && !findIcon(icon)) loadIcon(icon, TRIAL_SIDE);
}

/** A word with a dot or a slash is a file, which `checkPictures` checks. */
export function checkIconName(icon: string): void {
  if (/[./]/.test(icon) || findNamedIcon(icon)) return;
  const hint = didYouMean(icon, ICON_NAMES) || `; your icon theme lacks it, and ours are ${ICON_NAMES.join(", ")}`;
  throw new OsdError("argument", `unknown icon ${quote(icon)}${hint}`);
}
