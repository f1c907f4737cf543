// Finds a level in a line that was written for people, such as the progress output of another program.
import { cleanText } from "./clean.ts";
import { parseReading, type Reading } from "./values.ts";

const PERCENTAGE = /(?<![\w.,-])(\d{1,3}(?:[.,]\d{1,9})?) ?%/g;
/** A third number would make it a date or a path. */
const FRACTION = /(?<![\w.,/-])(\d{1,15}(?:\.\d{1,9})?) ?\/ ?(\d{1,15}(?:\.\d{1,9})?)(?![\w/]|\.\d)/g;

/** From 0 to 1, or more. rsync prints a percentage and a count of files, and the percentage is the progress. */
function shareIn(text: string): number | undefined {
  const percent = [...text.matchAll(PERCENTAGE)].at(-1)?.[1];
  if (percent !== undefined) return Number(percent.replace(",", ".")) / 100;
  const [, done, total] = [...text.matchAll(FRACTION)].at(-1) ?? [];
  return Number(total) > 0 && Number(done) <= Number(total) ? Number(done) / Number(total) : undefined;
}

/** As `parseReading`, and a line that it refuses is searched for a percentage or a fraction of `max`. */
export function parseProgress(line: string, max: number): ReturnType<typeof parseReading> {
  const strict = parseReading(line);
  if (strict !== "junk") return strict;
  const text = cleanText(line);
  const uncolored = parseReading(text);
  if (uncolored !== "junk" && uncolored !== "end") return uncolored;
  const [, head = text, label] = /^(.*?)\s--\s(.*)$/.exec(text) ?? [];
  const share = shareIn(head);
  if (share === undefined) return "junk";
  const value = Number((share * max).toPrecision(12));
  return { value, alternate: false, names: [], label: label?.trim() || undefined } satisfies Reading;
}
