// Where each tool's files are looked for, best first.
import { status } from "../system/files.ts";
import { configHomes } from "../system/paths.ts";

const inHomes = (...names: string[]): string[] =>
  configHomes().flatMap((home) => names.map((name) => `${home}/${name}`));

export const LOCATIONS: Record<"osd" | "xob" | "barrette" | "wob" | "ghosd", () => string[]> = {
  osd: () => inHomes("osd/config.toml", "osd/config.cfg"),
  xob: () => [...inHomes("xob/styles.cfg"), "/etc/xob/styles.cfg", "/usr/local/etc/xob/styles.cfg"],
  barrette: () => inHomes("barrette/barrette.toml", "barrette/barrette.cfg"),
  wob: () => [...inHomes("wob/wob.ini"), "/etc/wob/wob.ini"],
  ghosd: () => inHomes("osd/osdServer.config"),
};

export type Tool = keyof typeof LOCATIONS;

/** Lists of paths. The first that exists in each is used, and an earlier list wins over a later one. */
export type Search = readonly (readonly string[])[];

/** A file named on the command line takes the place of the whole search. */
export function searchFor(named: string | undefined, ...tools: Tool[]): Search {
  return named === undefined ? tools.map((tool) => LOCATIONS[tool]()) : [[named]];
}

export function filesInUse(search: Search): string[] {
  return search.flatMap((paths) => paths.find((path) => status(path)) ?? []);
}
