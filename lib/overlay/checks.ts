// What could not be drawn is refused here, before anything is shown.
import { loadIcon } from "../image/icon.ts";
import { checkImage } from "../image/load.ts";
import { cleanText } from "../input/clean.ts";
import { findIcon } from "../render/icons.ts";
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
