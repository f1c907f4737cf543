// The machine's batteries, taken as one. They can only be read.
import { followBatteries, readCharge } from "../../desktop/battery.ts";
import { type Backend, noDevice, type Open, type State } from "../backend.ts";

export const open: Open = ({ name }, context): Backend => ({
  name,
  async read(): Promise<State> {
    const charge = readCharge();
    if (!charge) throw noDevice(context);
    return { units: charge.percent, full: 100, muted: false, charge };
  },
  follow: (onChange) => followBatteries(onChange),
});
