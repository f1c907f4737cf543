// The controls that a component may name. They are read once: the loop cannot wait for a back end's code to load.
import { Catalogue } from "../controls/catalogue.ts";
import { type Prepared, prepareControls } from "../controls/open.ts";
import type { Control } from "../settings/commands.ts";
import { filesInUse, OWN_FILES, searchFor } from "../settings/locations.ts";
import { loadSettings, type Settings } from "../settings/settings.ts";
import { OsdError } from "../system/error.ts";
import { lazy } from "../system/ffi.ts";

/** What is wrong with it is for a key press and `osd config check` to say. */
export const userConfig: () => Settings = lazy(() => loadSettings(filesInUse(searchFor(undefined, OWN_FILES)), []));
export const catalogue: () => Catalogue = lazy(() => new Catalogue(userConfig()));

/** By name, in lower case. */
export const knownControls: () => Map<string, Control> = lazy(
  () =>
    new Map(
      catalogue()
        .controls()
        .map((control) => [control.name.toLowerCase(), control]),
    ),
);

/** One with a bad regex has that fault in its place. */
export type PreparedControls = ReadonlyMap<Control, Prepared | OsdError>;

export async function prepareKnownControls(): Promise<PreparedControls> {
  const prepared = new Map<Control, Prepared | OsdError>();
  const keepFault = (error: unknown): OsdError => {
    if (error instanceof OsdError) return error;
    throw error;
  };
  for (const control of knownControls().values())
    prepared.set(control, await prepareControls([control]).catch(keepFault));
  return prepared;
}
