// Binds keys in a running sway. Each binding is a `nop`, which the `bindings` service acts on.
import { I3Connection } from "../desktop/i3/connection.ts";
import { listOfFields, stringOf } from "../desktop/json.ts";
import { modifierNames, type Shortcut, sameShortcut } from "../input/shortcut.ts";
import type { Binder, BinderEvents, BindResult } from "./binder.ts";
import { configuredShortcuts } from "./sway-config.ts";
import type { Binding } from "./table.ts";
import { encodeWords } from "./words.ts";

const combination = (shortcut: Shortcut): string =>
  [...modifierNames(shortcut).map((name) => (name === "Super" ? "Mod4" : name)), shortcut.key].join("+");

export class SwayBinder implements Binder {
  private readonly sway: I3Connection;
  private readonly connected: Promise<void>;
  private bound: Binding[] = [];

  constructor(path: string, events: BinderEvents) {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.connected = promise;
    this.sway = new I3Connection(
      { path },
      {
        events: ["workspace"],
        onConnect: () => {
          resolve();
          events.onStale();
        },
        onDown: resolve,
        onEvent: (_, { change }) => {
          if (change !== "reload") return;
          // A reload has discarded our bindings, and the same keys may be the user's now.
          this.bound = [];
          events.onStale();
        },
      },
    );
  }

  async bind(table: readonly Binding[]): Promise<Map<Binding, BindResult>> {
    await this.connected;
    const users = table.length ? await configuredShortcuts(this.sway) : [];
    const free = table.filter((binding) => !users.some((shortcut) => sameShortcut(shortcut, binding)));
    const dropped = this.bound.filter((old) => !free.some((binding) => sameShortcut(old, binding)));
    this.bound = free;
    const outcomes = new Map(table.map((binding): [Binding, BindResult] => [binding, { state: "taken" }]));
    await Promise.all([
      ...dropped.map((binding) => this.command(`unbindsym --locked ${combination(binding)}`)),
      ...free.map(async (binding) => {
        const flags = `--locked --no-warn${binding.repeat ? "" : " --no-repeat"}`;
        const reason = await this.command(`bindsym ${flags} ${combination(binding)} nop ${encodeWords(binding.words)}`);
        outcomes.set(binding, reason === undefined ? { state: "bound" } : { state: "failed", reason });
      }),
    ]);
    return outcomes;
  }

  close(): void {
    this.sway.close();
  }

  /** Gives sway's complaint, if it has one. Without `mode default` a command would go to the current mode. */
  private async command(text: string): Promise<string | undefined> {
    const [result] = listOfFields(await this.sway.request("command", `mode default ${text}`));
    return result?.success === true ? undefined : (stringOf(result?.error) ?? "sway refused it");
  }
}
