import type { Warn } from "../system/error.ts";
import { LiveConfig } from "./live.ts";
import type { Search } from "./locations.ts";
import { type FileReader, loadAllSettings, type Settings } from "./settings.ts";

/** The settings in the files of a search. They follow each save while they have a subscriber. */
export const openSettings = (search: Search, warn: Warn, readFile?: FileReader): LiveConfig<Settings> =>
  new LiveConfig(search, (files, problems, onInclude) => loadAllSettings(files, problems, onInclude, readFile), warn);
