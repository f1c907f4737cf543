// The keyboard layout, on X11, sway, Hyprland and niri.
import { followLayout, nextLayout, sessionX11 } from "../../desktop/window-manager.ts";
import type { KeyboardLayout } from "../../desktop/workspace.ts";
import { OsdError } from "../../system/error.ts";
import type { Backend, Open, State } from "../backend.ts";
import { Reported } from "../reported.ts";

/** With one layout a switch changes nothing, and no event comes. */
const SWITCH_TIMEOUT_MS = 300;

function stateOf({ name, cause }: KeyboardLayout): State {
  if (!name) throw new OsdError("display", "there is no keyboard");
  const choice = { label: name, incidental: cause !== "switch" };
  return { units: 0, full: 100, muted: false, device: { name, description: name }, choice };
}

export const open: Open = ({ name }): Backend => {
  const layout = new Reported<KeyboardLayout>("the desktop does not answer", (report) =>
    followLayout(sessionX11(), report, report),
  );

  async function advance(count: number): Promise<State> {
    for (let step = 0; step < count; step++)
      await Promise.all([layout.nextReport(SWITCH_TIMEOUT_MS), nextLayout(sessionX11())]);
    return stateOf(await layout.read());
  }

  return {
    name,
    read: async () => stateOf(await layout.read()),
    advance,
    follow: (onChange) => layout.subscribe(onChange),
    close: () => layout.close(),
  };
};
