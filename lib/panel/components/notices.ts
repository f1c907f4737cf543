import { flag, key } from "../../settings/read.ts";
import { dimmed } from "../../widgets/theme.ts";
import { BUTTON, type Click, ICON_KEY, iconFor, type Kind, type Loaded } from "../component.ts";
import { asWideAs, type Field, formatKey, formatted, MARKUP_KEY } from "../format.ts";

const countField = (count: number): Field => [String(count), asWideAs(String(count).padStart(2, "0"))];

const load = () => import("../../notify/remote.ts");

export const notices: Kind<{ format: string; markup: boolean; icon: string; always: boolean }, Loaded<typeof load>> = {
  help: "A bell with the number of notifications that wait. A click toggles do-not-disturb",
  keys: {
    format: formatKey(["waiting", "shown"], "The text while some wait"),
    markup: MARKUP_KEY,
    icon: ICON_KEY,
    always: key(flag, "Whether it shows while nothing waits and do-not-disturb is off"),
  },
  defaults: { format: "{waiting}", markup: false, icon: "auto", always: true },
  load,
  start({ format, markup, icon, always }, host, { followNotifier, togglePause }) {
    const onClick = ({ button }: Click) => (button === BUTTON.left ? togglePause() : undefined);
    return followNotifier((status) => {
      const { paused = false, waiting = 0, shown = 0 } = status ?? {};
      const visible = status !== undefined && (always || paused || waiting > 0);
      const text = formatted(format, { waiting: countField(waiting), shown: countField(shown) }, markup, host.warn);
      const cell = { ...(waiting ? text : { text: "" }), icon: iconFor(icon, "bell", 1, paused), onClick };
      host.show((_monitor, foreground) =>
        visible ? [{ ...cell, color: paused ? dimmed(foreground) : undefined }] : [],
      );
    });
  },
};
