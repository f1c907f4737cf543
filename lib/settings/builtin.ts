// The files of `presets/`. The build embeds them; from source they are read where they lie.

import { parseLibconfig } from "../formats/libconf/parse.ts";
import { parseToml } from "../formats/toml/parse.ts";
import { type Group, MAX_CONFIG_BYTES } from "../formats/tree.ts";
import { lazy } from "../system/ffi.ts";
import { listFolder, readFile } from "../system/files.ts";
import { BUILT_IN } from "./locations.ts";

/** By file name. */
type PresetTexts = Record<string, string>;

declare const EMBEDDED_STYLES: PresetTexts | undefined;

export interface PresetFile {
  /** The file's name without its ending. */
  name: string;
  text: string;
  parse(): Group;
}

export function readPresetFolder(kind: "styles" | "commands"): PresetTexts {
  const folder = decodeURIComponent(new URL(`../../presets/${kind}`, import.meta.url).pathname);
  return Object.fromEntries(
    listFolder(folder).map((name) => [name, readFile(`${folder}/${name}`, MAX_CONFIG_BYTES).toString()]),
  );
}

export function presetFiles(texts: PresetTexts): PresetFile[] {
  return Object.entries(texts).map(([file, text]) => ({
    name: file.slice(0, file.lastIndexOf(".")),
    text,
    parse: () => (file.endsWith(".toml") ? parseToml(text, BUILT_IN, false) : parseLibconfig(text, { file: BUILT_IN })),
  }));
}

export const builtInStyles: () => PresetFile[] = lazy(() =>
  presetFiles(typeof EMBEDDED_STYLES === "undefined" ? readPresetFolder("styles") : EMBEDDED_STYLES),
);
