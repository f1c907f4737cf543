// A config as a key press sees it. A press with no config loads none of the readers.
import { BARRETTE_FILES } from "../compat/barrette.ts";
import { filesInUse, OWN_FILES, searchFor } from "../settings/locations.ts";
import { fileFingerprint } from "../system/files.ts";
import type { PressConfig } from "./read-config.ts";

const NO_CONFIG: PressConfig = { settings: { commands: [], controls: [] }, warnings: [] };
const MAX_CACHED = 16;

/** By the files in use. */
const cache = new Map<string, { config: PressConfig; paths: string[]; fingerprint: string }>();

const fingerprintOf = (paths: readonly string[]): string => paths.map(fileFingerprint).join("\n");

/** What the files say now, faults included. They are read again only when one has changed. */
export async function loadPressConfig(named: string | undefined): Promise<PressConfig> {
  const files = filesInUse(searchFor(named, OWN_FILES, BARRETTE_FILES));
  if (files.length === 0) return NO_CONFIG;
  const key = files.join("\0");
  const cached = cache.get(key);
  if (cached && cached.fingerprint === fingerprintOf(cached.paths)) return cached.config;
  const { readPressConfig } = await import("./read-config.ts");
  const before = fingerprintOf(files);
  const paths = [...files];
  const config = readPressConfig(files, (path) => paths.push(path));
  if (cache.size >= MAX_CACHED) cache.clear();
  if (before === fingerprintOf(files)) cache.set(key, { config, paths, fingerprint: fingerprintOf(paths) });
  return config;
}
