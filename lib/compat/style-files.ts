// The older tools' files whose styles our own bar uses too, after those of our config.
import { OWN_FILES, type Places, type Search, searchFor } from "../settings/locations.ts";
import { XOB_FILES } from "./xob.ts";

export const OLDER_STYLE_FILES: Places = XOB_FILES;

/** Whether a path is named like such a file, wherever it lies. */
export const isNamedLikeOlderStyles = (path: string): boolean => /(^|\/)(styles\.cfg|xob\/[^/]+)$/.test(path);

/** Where the bar's styles come from. `named` is the file of `--config`. */
export const searchStyles = (named: string | undefined): Search => searchFor(named, OWN_FILES, OLDER_STYLE_FILES);
