import type { Node } from "../../formats/tree.ts";
import { key, milliseconds, word } from "../../settings/read.ts";
import { attempt, OsdError } from "../../system/error.ts";
import { formatTime, reloadZone, zoneFile } from "../../system/wall-clock.ts";
import { watchFiles } from "../../system/watch.ts";
import { cellText } from "../cell-text.ts";
import type { Kind } from "../component.ts";
import { MARKUP_KEY } from "../format.ts";

/** bar-config's first files write "HH:mm". */
const LETTERS: Record<string, string> = {
  ...{ yyyy: "%Y", yy: "%y", MMMM: "%B", MMM: "%b", MM: "%m", dd: "%d", EEEE: "%A", EEE: "%a" },
  ...{ HH: "%H", hh: "%I", mm: "%M", ss: "%S" },
  ...{ M: "%-m", d: "%-d", H: "%-H", h: "%-I", a: "%p" },
};

function strftimeFormat(format: string): string {
  if (format.includes("%")) return format;
  // One letter counts only where it stands alone, and not in a word.
  const patterns = Object.keys(LETTERS).map((letters) => (letters.length > 1 ? letters : `\\b${letters}\\b`));
  return format.replace(new RegExp(patterns.join("|"), "g"), (letters) => LETTERS[letters] ?? letters);
}

const showsSeconds = (format: string): boolean => /%[-_0^#\d]*[EO]?[STXcrs]/.test(format.replaceAll("%%", ""));

export const clock: Kind<{ format: string; interval: number; markup: boolean }> = {
  help: "The local time, in the locale's words",
  keys: {
    format: key((node: Node) => strftimeFormat(word(node)), "The text, for strftime (%H:%M) or in letters (HH:mm)"),
    interval: key(milliseconds, "The time between two updates, if that is to be longer than the format needs"),
    markup: MARKUP_KEY,
  },
  defaults: { format: "%H:%M", interval: 0, markup: false },
  start({ format, interval, markup }, host) {
    const update = (): void => {
      reloadZone();
      const cells = [cellText(formatTime(format, Date.now()), markup, host.warn)];
      host.show(() => cells);
    };
    // Updating more often than the text can change would only wake the machine.
    const unit = showsSeconds(format) ? 1000 : 60_000;
    const stopTicks = host.every(Math.max(1, Math.round(interval / unit)) * unit, update);
    const zone = zoneFile();
    const stopZone = zone === undefined ? undefined : attempt(() => watchFiles([zone], "save", update));
    update();
    return () => {
      stopTicks();
      if (!(stopZone instanceof OsdError)) stopZone?.();
    };
  },
};
