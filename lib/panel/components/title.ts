import { cellText } from "../cell-text.ts";
import { type Desktop, type Kind, loadDesktop } from "../component.ts";

export const title: Kind<object, Desktop> = {
  help: "The title of the focused window",
  keys: {},
  defaults: {},
  load: loadDesktop,
  start(_options, host, { followTitle }) {
    const onTitle = (text: string): void => {
      const cells = text ? [{ ...cellText(text), elastic: true }] : [];
      host.show(() => cells);
    };
    return followTitle(host.x11, onTitle, host.unavailable);
  },
};
