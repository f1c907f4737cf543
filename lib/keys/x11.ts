// Binds keys on X11 by grabs, and gives way to i3's config, the only window manager config that we can read.
import { I3Connection } from "../desktop/i3/connection.ts";
import { type Shortcut, sameShortcut } from "../input/shortcut.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import type { Binder, BinderEvents, BindResult } from "./binder.ts";
import { Grabs } from "./grabs.ts";
import { configuredShortcuts } from "./sway-config.ts";
import type { Binding } from "./table.ts";

export class X11Binder implements Binder {
  private readonly grabs: Grabs;
  private readonly i3: I3Connection;
  private inI3Config: Shortcut[] = [];
  private table: readonly Binding[] = [];
  private bound: Binding[] = [];

  constructor(display: string, events: BinderEvents, onPress: (binding: Binding) => void) {
    this.grabs = new Grabs(display, events, onPress);
    const readConfig = async (): Promise<void> => {
      const shortcuts = await attemptAsync(() => configuredShortcuts(this.i3));
      if (shortcuts instanceof OsdError) return;
      this.inI3Config = shortcuts;
      this.grabs.forgetRefusals();
      events.onStale();
    };
    this.i3 = new I3Connection(
      { x11: display },
      {
        events: ["workspace"],
        onConnect: () => void readConfig(),
        onEvent: (_, { change }) => change === "reload" && void readConfig(),
      },
    );
  }

  async bind(table: readonly Binding[]): Promise<Map<Binding, BindResult>> {
    if (table !== this.table) this.grabs.forgetRefusals();
    this.table = table;
    const { inI3Config } = this;
    const isI3s = (binding: Binding): boolean => inI3Config.some((shortcut) => sameShortcut(shortcut, binding));
    const outcomes = await this.grabs.bind(table.filter((binding) => !isI3s(binding)));
    // i3 failed to grab a key that we held, without a word. Entering a mode makes it grab its keys again.
    if (this.bound.some(isI3s)) this.i3.send("command", "mode default");
    this.bound = table.filter((binding) => outcomes.get(binding)?.state === "bound");
    return new Map(table.map((binding) => [binding, outcomes.get(binding) ?? { state: "taken" }]));
  }

  close(): void {
    this.i3.close();
    this.grabs.close();
  }
}
