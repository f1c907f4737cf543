// What PulseAudio publishes on the X11 root window, so that a program run through ssh finds the desktop's server.
import { Connection } from "../../display/x11/connection.ts";
import { attempt, OsdError } from "../../system/error.ts";

const NAMES = ["PULSE_SERVER", "PULSE_COOKIE", "PULSE_SOURCE"] as const;

type Published = Partial<Record<(typeof NAMES)[number], string>>;

/** Empty where the display cannot be reached. */
export function publishedSettings(display: string): Published {
  const x = attempt(() => new Connection(display, () => undefined));
  if (x instanceof OsdError) return {};
  const found = attempt((): Published => {
    const { root } = x.greet();
    const atoms = x.atoms(NAMES)();
    const asked = NAMES.map((name) => [name, x.property(root, atoms[name])] as const);
    return Object.fromEntries(asked.map(([name, value]) => [name, value()?.toString().replace(/\0.*/s, "")]));
  });
  x.channel.close();
  return found instanceof OsdError ? {} : found;
}
