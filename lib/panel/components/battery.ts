import { key, number } from "../../settings/read.ts";
import { THEME } from "../../widgets/status-style.ts";
import { iconFor, type Kind, type Loaded } from "../component.ts";
import { formatKey, formatted, MARKUP_KEY, percentField } from "../format.ts";

const load = () => import("../../desktop/battery.ts");

export const battery: Kind<{ low: number; format?: string; markup: boolean }, Loaded<typeof load>> = {
  help: "The charge of all batteries as one, with a bolt while they charge",
  keys: {
    low: key(number(0, 100), "The per cent up to which it has the warning colour"),
    format: formatKey(["percent"], "The text, which then keeps one width"),
    markup: MARKUP_KEY,
  },
  defaults: { low: 15, markup: false },
  load,
  start({ low, format, markup }, host, { followBatteries }) {
    return followBatteries((charge) => {
      const cells = (charge ? [charge] : []).map(({ percent, charging }) => ({
        ...(format === undefined
          ? { text: `${percent}%` }
          : formatted(format, { percent: percentField(percent) }, markup, host.warn)),
        icon: iconFor("auto", charging ? "battery_charging" : "battery", percent / 100),
        color: percent <= low && !charging ? THEME.warning : undefined,
      }));
      host.show(() => cells);
    });
  },
};
