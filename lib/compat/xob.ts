// xob. Its styles.cfg is valid as a config of ours, and every style starts from its defaults.
import { parseReading } from "../input/values.ts";
import { inHomes, type Places, type Search, searchFor } from "../settings/locations.ts";
import { attempt, OsdError, type Warn } from "../system/error.ts";
import { PLAIN_STYLE } from "../widgets/bar-style.ts";
import { BARE_SCREEN, type OlderTool } from "./tool.ts";

export const XOB_FILES: Places = () => [
  ...inHomes("xob/styles.cfg"),
  "/etc/xob/styles.cfg",
  "/usr/local/etc/xob/styles.cfg",
];

/** If the named file is missing, xob falls back to its usual ones, so that a key binding keeps working. */
function search(named: string | undefined, warn: Warn): Search {
  const found = attempt(() => searchFor(named, XOB_FILES));
  if (!(found instanceof OsdError)) return found;
  warn(found.message);
  return searchFor(undefined, XOB_FILES);
}

/** xob takes the number that a line starts with, and ends at a line that has none. */
function parse(line: string): ReturnType<typeof parseReading> {
  const reading = parseReading(line);
  if (reading !== "junk") return reading;
  const start = /^\s*[+-]?\d+!?/.exec(line);
  return start ? parseReading(start[0]) : "end";
}

export const tool: OlderTool = { defaults: BARE_SCREEN, files: XOB_FILES, bar: { search, style: PLAIN_STYLE, parse } };
