import { BARRETTE_FILES } from "../compat/barrette.ts";
import { GHOSD_FILES } from "../compat/ghosd.ts";
import { WOB_FILES } from "../compat/wob/tool.ts";
import { XOB_FILES } from "../compat/xob.ts";
import { PANEL_FILES } from "../panel/files.ts";
import { OWN_FILES, type Places } from "../settings/locations.ts";

/** Every kind of config file that is found without being named. */
export const CONFIG_FILES: Record<string, Places> = {
  osd: OWN_FILES,
  xob: XOB_FILES,
  barrette: BARRETTE_FILES,
  wob: WOB_FILES,
  ghosd: GHOSD_FILES,
  panel: PANEL_FILES,
};
