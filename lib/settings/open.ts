import type { Warn } from "../system/error.ts";
import { LiveConfig, type Load } from "./live.ts";
import type { Search } from "./locations.ts";
import { type FileReader, loadSettings, type Settings } from "./settings.ts";

/** The settings in the files of a search. They follow each save while they have a subscriber. */
export function openSettings(search: Search, warn: Warn, readFile?: FileReader): LiveConfig<Settings> {
  const load: Load<Settings> = (files, problems, onInclude) => {
    const settings = loadSettings(files, problems, onInclude, readFile);
    // Reading the styles and the theme now makes `problems` complete.
    settings.styles();
    return settings;
  };
  return new LiveConfig(search, load, warn);
}
