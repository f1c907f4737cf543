// The built-in presets and controls. The build reads their files, so that a key press only parses one piece of JSON.
import { presetFiles, readPresetFolder } from "../settings/builtin.ts";
import type { Control, Preset } from "../settings/commands.ts";
import { readTree } from "../settings/settings.ts";
import { lazy } from "../system/ffi.ts";

export type Definitions = { commands: Preset[]; controls: Control[] };
type Compiled = { name: string; json: string }[];

declare const EMBEDDED_COMMANDS: Compiled | undefined;

export function compileCommands(): Compiled {
  return presetFiles(readPresetFolder("commands")).map(({ name, parse }) => ({
    name,
    json: JSON.stringify(readTree(parse(), []).settings),
  }));
}

/** One for each file, by its name. */
export const builtInCommands: () => { name: string; read(): Definitions }[] = lazy(() =>
  (typeof EMBEDDED_COMMANDS === "undefined" ? compileCommands() : EMBEDDED_COMMANDS).map(({ name, json }) => ({
    name,
    read: lazy((): Definitions => JSON.parse(json)),
  })),
);
