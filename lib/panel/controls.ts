// The controls that a component may name.
import { Catalogue } from "../controls/catalogue.ts";
import type { Control } from "../settings/commands.ts";
import { filesInUse, OWN_FILES, searchFor } from "../settings/locations.ts";
import { loadSettings, type Settings } from "../settings/settings.ts";
import { lazy } from "../system/ffi.ts";

/** What is wrong with it is for a key press and `osd config check` to say. */
const userConfig: () => Settings = lazy(() => loadSettings(filesInUse(searchFor(undefined, OWN_FILES)), []));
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
