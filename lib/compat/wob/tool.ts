import { inHomes, type Places } from "../../settings/locations.ts";
import { BARE_SCREEN, type OlderTool } from "../tool.ts";

export const WOB_FILES: Places = () => [...inHomes("wob/wob.ini"), "/etc/wob/wob.ini"];

export const tool: OlderTool = { habits: { ...BARE_SCREEN, avoidsPanels: true, namespace: "wob" } };
