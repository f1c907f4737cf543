import { followBatteries } from "../../desktop/battery.ts";
import { number } from "../../settings/read.ts";
import { CARD } from "../../widgets/status-style.ts";
import type { Kind } from "../component.ts";

export const battery: Kind<{ low: number }> = {
  keys: { low: number(0, 100) },
  defaults: { low: 15 },
  start: ({ low }, host) =>
    followBatteries((charge) => {
      const cells = (charge ? [charge] : []).map(({ percent, charging }) => ({
        text: `${percent}%`,
        icon: { name: charging ? "battery_charging" : "battery", level: percent / 100, alternate: false },
        color: percent <= low && !charging ? CARD.alert : undefined,
      }));
      host.show(() => cells);
    }),
};
