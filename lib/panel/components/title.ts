import { cellText } from "../cell-text.ts";
import type { Kind, Loaded } from "../component.ts";

const load = () => import("../../desktop/window-manager.ts");

export const title: Kind<object, Loaded<typeof load>> = {
  help: "The title of the focused window",
  keys: {},
  defaults: {},
  load,
  start(_options, host, { followTitle }) {
    const onTitle = (text: string): void => {
      const cells = text ? [{ ...cellText(text), elastic: true }] : [];
      host.show(() => cells);
    };
    return followTitle(host.x11, onTitle, host.unavailable);
  },
};
