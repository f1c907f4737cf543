import { loadOlderTools } from "../compat/tools.ts";
import { PANEL_FILES } from "../panel/files.ts";
import { OWN_FILES, type Places } from "../settings/locations.ts";

/** Every kind of config file that is found without being named. */
export async function configFiles(): Promise<Record<string, Places>> {
  const older = (await loadOlderTools()).flatMap(([name, { files }]) => (files ? [[name, files] as const] : []));
  return { osd: OWN_FILES, ...Object.fromEntries(older), panel: PANEL_FILES };
}

/** The kinds of file that presets come from, best first. */
export async function presetFiles(): Promise<Places[]> {
  return [OWN_FILES, ...(await loadOlderTools()).flatMap(([, { files, hasPresets }]) => (hasPresets && files) || [])];
}
