// The built-in presets and controls. In the executable the build puts their values in this file's place, so that a key
// press parses nothing.
import { presetFiles, readPresetFolder } from "../settings/builtin.ts";
import type { PressSettings } from "../settings/commands.ts";
import { readTree } from "../settings/settings.ts";

const files = presetFiles(readPresetFolder("commands")).map(({ parse }) => readTree(parse(), []).settings);

export const BUILT_IN_COMMANDS: PressSettings = {
  commands: files.flatMap((file) => file.commands),
  controls: files.flatMap((file) => file.controls),
};
