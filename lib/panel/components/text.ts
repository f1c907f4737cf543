import { key, word } from "../../settings/read.ts";
import { cellText } from "../cell-text.ts";
import { FIXED_ICON_KEY, type Kind, type LiveCell } from "../component.ts";
import { MARKUP_KEY } from "../format.ts";

export const text: Kind<{ text: string; markup: boolean; icon?: LiveCell["icon"] }> = {
  help: "A fixed text. A component with no name is one",
  keys: { text: key(word, "The text"), markup: MARKUP_KEY, icon: FIXED_ICON_KEY },
  defaults: { text: "", markup: false },
  start({ text, markup, icon }, host) {
    const cells = [{ ...cellText(text, markup, host.warn), icon }];
    host.show(() => cells);
    return () => undefined;
  },
};
