// Decides which changes of the battery get a card.
import type { Charge } from "../desktop/battery.ts";
import { DEFAULT_BATTERY_CRITICAL, DEFAULT_BATTERY_LOW, type KeySettings } from "../settings/read-keys.ts";

/** `recovered` ends a critical alert when no charger went in, as after a change of battery. */
export type BatteryAlert = "plugged" | "unplugged" | "low" | "critical" | "recovered";

/** A battery's reading wobbles with the load, so an alert is armed again only this far above its threshold. */
const REARM_PERCENT = 3;

export class BatteryAlerts {
  private last: Charge | undefined;
  private warned: "low" | "critical" | undefined;

  /** The first charge is the state at start-up, and gives no alert. */
  next(charge: Charge, settings: KeySettings): BatteryAlert | undefined {
    const { batteryLow = DEFAULT_BATTERY_LOW, batteryCritical = DEFAULT_BATTERY_CRITICAL } = settings;
    const { percent, plugged } = charge;
    const { last, warned } = this;
    this.last = charge;
    if (!last || (percent === last.percent && plugged === last.plugged)) return undefined;
    const level = percent <= batteryCritical ? "critical" : percent <= batteryLow ? "low" : undefined;
    if (plugged !== last.plugged) {
      this.warned = plugged ? undefined : level;
      return plugged ? "plugged" : (level ?? "unplugged");
    }
    if (warned === "critical" && percent >= batteryCritical + REARM_PERCENT) {
      this.warned = level;
      return "recovered";
    }
    if (percent >= batteryLow + REARM_PERCENT && warned === "low") this.warned = undefined;
    // A charger that is too weak lets the battery run down, so a fall counts while one is in.
    if (percent > last.percent || level === undefined || level === warned || warned === "critical") return undefined;
    this.warned = level;
    return level;
  }
}
