// The files of `presets/`. The build embeds them; from source they are read where they lie.

import { parseLibconfig } from "../formats/libconf/parse.ts";
import { parseToml } from "../formats/toml/parse.ts";
import { type Group, MAX_CONFIG_BYTES } from "../formats/tree.ts";
import { listFolder, readFile } from "../system/files.ts";
import { lazy } from "../system/lazy.ts";
import { BUILT_IN } from "./locations.ts";

/** By file name. */
type PresetTexts = Record<string, string>;

type EmbeddedKind = "styles" | "themes";

declare const EMBEDDED_PRESETS: Record<EmbeddedKind, PresetTexts> | undefined;

export interface PresetFile {
  /** The file's name without its ending. */
  name: string;
  text: string;
  parse(): Group;
}

export function readPresetFolder(kind: EmbeddedKind | "commands"): PresetTexts {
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

function embedded(kind: EmbeddedKind): PresetFile[] {
  return presetFiles(typeof EMBEDDED_PRESETS === "undefined" ? readPresetFolder(kind) : EMBEDDED_PRESETS[kind]);
}

export const builtInStyles: () => PresetFile[] = lazy(() => embedded("styles"));
export const builtInThemes: () => PresetFile[] = lazy(() => embedded("themes"));

/** A preset file's first line, which is a comment that says what it is. */
export const summaryOf = (preset: PresetFile | undefined): string => /^# (.*)/.exec(preset?.text ?? "")?.[1] ?? "";

/** Undefined for a style of the user's. */
export const builtInStyleFile = ({ name, file }: { name: string; file: string }): PresetFile | undefined =>
  file === BUILT_IN ? builtInStyles().find((each) => each.name === name) : undefined;
