import { inHomes, type Places } from "../../settings/locations.ts";
import { BARE_SCREEN, type OlderTool } from "../tool.ts";

export const WOB_FILES: Places = () => [...inHomes("wob/wob.ini"), "/etc/wob/wob.ini"];

export const tool: OlderTool = {
  defaults: { ...BARE_SCREEN, avoidsPanels: true, namespace: "wob" },
  files: WOB_FILES,
  async check(file, _read, problems) {
    if (!/\.ini$/i.test(file)) return false;
    (await import("./settings.ts")).loadWob([file], problems);
    return true;
  },
};
