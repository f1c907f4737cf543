import { flag, word } from "../../settings/read.ts";
import { iconOf, type Kind, type LiveCell } from "../component.ts";
import { wordsOf } from "../words.ts";

export const text: Kind<{ text: string; markup: boolean; icon?: LiveCell["icon"] }> = {
  keys: { text: word, markup: flag, icon: iconOf },
  defaults: { text: "", markup: false },
  start({ text, markup, icon }, host) {
    const cells = [{ ...wordsOf(text, markup, host.warn), icon }];
    host.show(() => cells);
    return () => undefined;
  },
};
