// The options that `osd brt` and `osd watch` share.
import { EXPONENT } from "../../lib/input/ranges.ts";
import { since } from "../../lib/options/option.ts";
import { decimal, text } from "../../lib/options/types.ts";

export const DEVICE_OPTIONS = since("0.2", {
  device: {
    type: { ...text("NAME"), complete: { namesFrom: "brt --devices" } },
    help: "A device that osd brt --devices lists; or all, playing (sound) or active (screens)",
  },
  exponent: {
    type: decimal("K", ...EXPONENT),
    help: "The real level is the shown one to this power; 4 looks even on a screen",
  },
});
