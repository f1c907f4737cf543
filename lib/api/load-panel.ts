import type { Panel } from "./panel.ts";
import type { PanelOptions } from "./panel-types.ts";

/**
 * Runs the components of a panel's file, for a program that draws them itself. It resolves once each has its first
 * text, or after 2 s. The components' code is loaded only now, so other users of the library do not pay for it.
 */
export async function loadPanel(file: string, options: PanelOptions = {}): Promise<Panel> {
  return (await import("./panel.ts")).Panel.load(file, options);
}
