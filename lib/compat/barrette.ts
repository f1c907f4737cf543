// barrette. Its config file is valid as one of ours.
import { inHomes, type Places } from "../settings/locations.ts";
import type { OlderTool } from "./tool.ts";

export const BARRETTE_FILES: Places = () => inHomes("barrette/barrette.toml", "barrette/barrette.cfg");

export const BARRETTE_FIFO = "/tmp/barrette_fifo";

export const tool: OlderTool = { files: BARRETTE_FILES, hasPresets: true };
