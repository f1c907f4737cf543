import type { BindingMode } from "../../desktop/workspace.ts";
import { key } from "../../settings/read.ts";
import { THEME } from "../../widgets/status-style.ts";
import { cellText, escapeMarkup } from "../cell-text.ts";
import { type Colors, colors, ICON_KEY, iconFor, type Kind, type Loaded } from "../component.ts";
import { formatKey, formatted, MARKUP_KEY } from "../format.ts";

const load = () => import("../../desktop/window-manager.ts");

export const mode: Kind<{ format: string; markup: boolean; icon: string; active: Colors }, Loaded<typeof load>> = {
  help: "The binding mode of i3 or sway, or Hyprland's submap, while one is active",
  keys: { format: formatKey(["name"]), markup: MARKUP_KEY, icon: ICON_KEY, active: key(colors, "Its colours") },
  defaults: { format: "{name}", markup: false, icon: "auto", active: {} },
  load,
  start({ format, markup, icon, active }, host, { followMode }) {
    const onMode = (current: BindingMode): void => {
      const name = cellText(current.name, current.markup);
      // A name that the window manager's config declares as markup makes the whole text markup.
      const text = name.markup
        ? formatted(markup ? format : escapeMarkup(format), { name: [name.text, name.text] }, true, host.warn)
        : formatted(format, { name: name.text }, markup, host.warn);
      const style = { color: active.foreground, pill: active.background ?? THEME.warning };
      const cells = current.name ? [{ ...text, ...style, icon: iconFor(icon, "mode"), elastic: true }] : [];
      host.show(() => cells);
    };
    // Most window managers have no modes, which is nothing to warn about.
    return followMode(host.x11, onMode, () => host.show(() => []));
  },
};
