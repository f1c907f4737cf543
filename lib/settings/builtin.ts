// The files of `presets/`. The build embeds them; from source they are read where they lie.

import { parseLibconfig } from "../formats/libconf/parse.ts";
import { parseToml } from "../formats/toml/parse.ts";
import { type Group, MAX_CONFIG_BYTES } from "../formats/tree.ts";
import { lazy } from "../system/ffi.ts";
import { listFolder, readFile } from "../system/files.ts";

export type PresetKind = "styles" | "commands";
type PresetTexts = Record<PresetKind, Record<string, string>>;

declare const EMBEDDED_PRESETS: PresetTexts | undefined;

export function readPresetFolder(): PresetTexts {
  const read = (kind: PresetKind): Record<string, string> => {
    const folder = decodeURIComponent(new URL(`../../presets/${kind}`, import.meta.url).pathname);
    return Object.fromEntries(
      listFolder(folder).map((name) => [name, readFile(`${folder}/${name}`, MAX_CONFIG_BYTES).toString()]),
    );
  };
  return { styles: read("styles"), commands: read("commands") };
}

const texts = lazy(() => (typeof EMBEDDED_PRESETS === "undefined" ? readPresetFolder() : EMBEDDED_PRESETS));

export const BUILT_IN = "built in";

export interface PresetFile {
  /** The file's name without its ending. */
  name: string;
  text: string;
  parse(): Group;
}

export function presetFiles(kind: PresetKind): PresetFile[] {
  return Object.entries(texts()[kind]).map(([file, text]) => ({
    name: file.slice(0, file.lastIndexOf(".")),
    text,
    parse: () => (file.endsWith(".toml") ? parseToml(text, BUILT_IN, false) : parseLibconfig(text, { file: BUILT_IN })),
  }));
}
