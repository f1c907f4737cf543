// The built-in presets and controls. The build reads their files, so that a key press parses nothing.
import { presetFiles, readPresetFolder } from "../settings/builtin.ts";
import type { Control, Preset } from "../settings/commands.ts";
import { readTree } from "../settings/settings.ts";
import { lazy } from "../system/ffi.ts";

export type Definitions = { commands: Preset[]; controls: Control[] };

declare const EMBEDDED_COMMANDS: Definitions | undefined;

export function readBuiltInCommands(): Definitions {
  const files = presetFiles(readPresetFolder("commands")).map(({ parse }) => readTree(parse(), []).settings);
  return { commands: files.flatMap((file) => file.commands), controls: files.flatMap((file) => file.controls) };
}

export const builtInCommands: () => Definitions = lazy(() =>
  typeof EMBEDDED_COMMANDS === "undefined" ? readBuiltInCommands() : EMBEDDED_COMMANDS,
);
