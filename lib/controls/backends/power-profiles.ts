// The power profile, on the system bus.
import { Bus } from "../../desktop/dbus/bus.ts";
import {
  type PowerProfiles,
  readPowerProfiles,
  setPowerProfile,
  subscribeToPowerProfiles,
} from "../../desktop/power-profiles.ts";
import { type Backend, noDevice, type Open, type State } from "../backend.ts";

const KNOWN = new Map([
  ["power-saver", { label: "Power saver", icon: "power_saver" }],
  ["balanced", { label: "Balanced", icon: "power_balanced" }],
  ["performance", { label: "Performance", icon: "power_performance" }],
]);

function stateOf(profile: string): State {
  const choice = KNOWN.get(profile) ?? { label: profile };
  return { units: 0, full: 100, muted: false, device: { name: profile, description: choice.label }, choice };
}

export const open: Open = ({ name }, context): Backend => {
  let bus: Bus | undefined;
  let onChange: (() => void) | undefined;

  async function connected(): Promise<Bus> {
    if (bus && !bus.closed) return bus;
    const opened = new Bus("system");
    bus = opened;
    opened.listen(
      () => onChange?.(),
      () => undefined,
    );
    await subscribeToPowerProfiles(opened);
    return opened;
  }

  async function profiles(): Promise<PowerProfiles> {
    const found = await readPowerProfiles(await connected());
    if (!found) throw noDevice(context);
    return found;
  }

  async function advance(count: number): Promise<State> {
    const { service, active, available } = await profiles();
    const next = available[(available.indexOf(active) + count) % available.length] ?? active;
    await setPowerProfile(await connected(), service, next);
    return stateOf(next);
  }

  return {
    name,
    read: async () => stateOf((await profiles()).active),
    advance,
    // The first read, which follows this, connects.
    follow(callback) {
      onChange = callback;
      return () => {
        onChange = undefined;
      };
    },
    close: () => bus?.close(),
  };
};
