import { inHomes, type Places } from "../settings/locations.ts";

export const PANEL_FILES: Places = () =>
  inHomes(...["yml", "yaml", "toml", "json", "cfg"].map((ending) => `osd/panel.${ending}`));
