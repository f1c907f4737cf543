import { layoutCode } from "../../desktop/layout-code.ts";
import type { KeyboardLayout } from "../../desktop/workspace.ts";
import { flag, key } from "../../settings/read.ts";
import { BUTTON, type Click, ICON_KEY, iconFor, type Kind, type Loaded } from "../component.ts";
import { formatKey, formatted, MARKUP_KEY } from "../format.ts";

const load = () => import("../../desktop/window-manager.ts");

export const layout: Kind<{ format: string; markup: boolean; icon: string; always: boolean }, Loaded<typeof load>> = {
  help: "The keyboard layout. A click switches to the next",
  keys: {
    format: formatKey(["code", "name"]),
    markup: MARKUP_KEY,
    icon: ICON_KEY,
    always: key(flag, "Whether it shows while there is only one layout"),
  },
  defaults: { format: "{code}", markup: false, icon: "auto", always: true },
  load,
  start({ format, markup, icon, always }, host, { followLayout, nextLayout }) {
    const onClick = ({ button }: Click) => (button === BUTTON.left ? nextLayout(host.x11) : undefined);
    let switched = false;
    const onLayout = ({ name, cause, count }: KeyboardLayout): void => {
      switched ||= cause !== "initial";
      // Where the desktop does not count its layouts, a switch proves that there are several.
      const several = count === undefined ? switched : count > 1;
      const text = formatted(format, { code: layoutCode(name), name }, markup, host.warn);
      // Two-letter codes differ in width, and the component should stay under the pointer that switches it.
      const cells = [{ ...text, minWidth: "wm", icon: iconFor(icon, "layout"), onClick }];
      host.show(() => (name && (always || several) ? cells : []));
    };
    return followLayout(host.x11, onLayout, always ? host.unavailable : () => host.show(() => []));
  },
};
