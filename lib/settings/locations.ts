// Where config files are looked for, best first.
import { requireFile, status } from "../system/files.ts";
import { configHomes, expandPath } from "../system/paths.ts";

/** In place of a file's path, for what comes with the program. */
export const BUILT_IN = "built in";

/** The paths that one program's config may have. */
export type Places = () => string[];

export const inHomes = (...names: string[]): string[] =>
  configHomes().flatMap((home) => names.map((name) => `${home}/${name}`));

export const OWN_FILES: Places = () => inHomes("osd/config.toml", "osd/config.cfg");

/** Lists of paths. The first that exists in each is used, and an earlier list wins over a later one. */
export type Search = readonly (readonly string[])[];

/** A file named on the command line takes the place of the whole search, and must exist. */
export function searchFor(named: string | undefined, ...places: Places[]): Search {
  if (named === undefined) return places.map((paths) => paths());
  const path = expandPath(named);
  requireFile(path);
  return [[path]];
}

export function filesInUse(search: Search): string[] {
  return search.flatMap((paths) => paths.find((path) => status(path)) ?? []);
}
