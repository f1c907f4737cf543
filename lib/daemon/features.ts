// What the daemon can run. Each is loaded only when it is used.
import type { StartService } from "../host/service.ts";
import { findKeySource } from "../keys/desktop.ts";

export interface Feature {
  /** A service checks its own options, which no type can say of a whole table. */
  load(): Promise<{ start: StartService<never> }>;
  /** The option of `osd daemon` that asks for it, and the service's options that this means. */
  flag?: { name: string; help: string; options?: Record<string, unknown> };
  /** Whether every daemon on this desktop runs it unasked. */
  automatic?(): boolean;
  /** What `osd daemon` prints when the flag is given by name. It runs in the command, which has the user's terminal. */
  advice?(config: string | undefined): Promise<string>;
}

export const FEATURES: Record<string, Feature> = {
  watch: {
    load: () => import("../watch/service.ts"),
    flag: { name: "watch", help: "Show the card when a level, the layout, the song or the battery changes" },
  },
  bindings: { load: () => import("../keys/bindings.ts"), automatic: () => findKeySource() !== undefined },
  keys: {
    load: () => import("../keys/service.ts"),
    flag: { name: "keys", help: "Bind the keys for volume, brightness and media" },
    advice: async (config) => (await import("../keys/config-lines.ts")).linesToAdd(config),
  },
  notifier: {
    load: () => import("../notify/service.ts"),
    flag: { name: "notifications", help: "Be the desktop's notification daemon", options: { dbus: true } },
  },
  panel: { load: () => import("../panel/service.ts"), flag: { name: "panel", help: "Show the status bar" } },
};
