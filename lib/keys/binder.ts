// What each way of binding keys has in common.
import type { OsdError } from "../system/error.ts";
import type { Binding } from "./table.ts";

/** What became of one entry of the table. */
export type BindResult =
  | { state: "bound" }
  /** Another program, or the user's own config, has the key. */
  | { state: "taken" }
  /** The keymap has no such key. */
  | { state: "absent" }
  | { state: "failed"; reason: string };

export interface Binder {
  /** Makes these the only keys that we hold. Calls must not overlap. */
  bind(table: readonly Binding[]): Promise<Map<Binding, BindResult>>;
  close(): void;
}

export interface BinderEvents {
  /** The keymap or the compositor's config has changed, so the table needs binding again. */
  onStale(): void;
  onLost(error: OsdError): void;
}
