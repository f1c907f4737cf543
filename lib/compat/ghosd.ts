// The Ghosd notifier's rule file: `text _#_ KEYWORDS _#_ X Y R G B SIZE FADE_IN STAY` and
// `image _#_ KEYWORDS _#_ FILE -x X -y Y`.

import { clamp } from "../render/box.ts";
import { rgba } from "../render/color.ts";
import { MAX_PIXELS } from "../render/geometry.ts";
import { inHomes, type Places } from "../settings/locations.ts";
import { type Problem, report } from "../settings/read.ts";
import type { Rule } from "../settings/rules.ts";
import { type FileReader, NO_SETTINGS, readOwnFile } from "../settings/settings.ts";
import { quote } from "../system/error.ts";
import { besideFile } from "../system/files.ts";
import { expandPath } from "../system/paths.ts";
import type { OlderTool } from "./tool.ts";

const SEPARATOR = "_#_";
/** Ghosd's own defaults. */
const DEFAULTS = { x: -50, y: -50, fadeIn: 300, fadeOut: 300, timeout: 1500 };

export const GHOSD_FILES: Places = () => inHomes("osd/osdServer.config");

function isGhosdRules(text: string, file: string): boolean {
  return /\.config$/i.test(file) || /^[ \t]*[a-z]+[ \t]*_#_/im.test(text);
}

const onScreen = (...coordinates: number[]): boolean => coordinates.every((each) => Math.abs(each) <= MAX_PIXELS);

function textRule(parameters: string): Omit<Rule, "keywords"> | string {
  const numbers = parameters.split(/\s+/).map((each) => Number(each.replace(",", ".")));
  const [x = 0, y = 0, red = 0, green = 0, blue = 0, size = 0, fade = 0, stay = 0] = numbers;
  if (
    numbers.length !== 8 ||
    !numbers.every(Number.isFinite) ||
    !onScreen(x, y) ||
    size < 1 ||
    size > 700 ||
    fade < 0 ||
    stay < 0
  ) {
    return "a text rule needs eight numbers: x, y, red, green, blue, size, fade and stay";
  }
  const channel = (share: number): number => Math.round(clamp(share, 0, 1) * 255);
  const color = rgba(channel(red), channel(green), channel(blue));
  return { x: Math.trunc(x), y: Math.trunc(y), color, size, fadeIn: fade, fadeOut: fade, timeout: Math.max(1, stay) };
}

function imageRule(parameters: string, file: string): Omit<Rule, "keywords"> | string {
  const [path = "", ...options] = ` ${parameters}`.split(/\s(?=-[xy]\s*-?\d)/).map((each) => each.trim());
  const option = (name: "x" | "y"): number =>
    Number(options.findLast((each) => each[1] === name)?.slice(2) ?? DEFAULTS[name]);
  const [x, y] = [option("x"), option("y")];
  if (!path || !onScreen(x, y)) return "an image rule needs a file, then -x X -y Y";
  return {
    ...DEFAULTS,
    x: Math.trunc(x),
    y: Math.trunc(y),
    image: besideFile(file, expandPath(path.replace(/^(["'])(.*)\1$/, "$2"))),
  };
}

export function parseGhosdRules(text: string, file: string, problems: Problem[]): Rule[] {
  return text.split("\n").flatMap((raw, index) => {
    const line = raw.trim();
    if (!line || line.startsWith("#")) return [];
    const fields = line.split(SEPARATOR).map((field) => field.trim());
    const [kind = "", keywords = "", parameters = ""] = fields;
    let rule: Omit<Rule, "keywords"> | string;
    if (fields.length !== 3 || !keywords) rule = `expected TYPE ${SEPARATOR} KEYWORDS ${SEPARATOR} PARAMETERS`;
    else if (/^text$/i.test(kind)) rule = textRule(parameters);
    else
      rule = /^image$/i.test(kind) ? imageRule(parameters, file) : `the type must be text or image, not ${quote(kind)}`;
    if (typeof rule !== "string") return [{ ...rule, keywords: keywords.toLowerCase().split(/\s+/) }];
    report(problems, "error", { file, line: index + 1 }, rule);
    return [];
  });
}

/** Reads a file of ours or one of Ghosd's. */
export const readWithGhosd: FileReader = (text, file, problems, onInclude) =>
  isGhosdRules(text, file)
    ? { settings: { ...NO_SETTINGS, rules: parseGhosdRules(text, file, problems) }, styles: [] }
    : readOwnFile(text, file, problems, onInclude);

export const tool: OlderTool = {
  files: GHOSD_FILES,
  async check(file, read, problems) {
    if (!isGhosdRules(read(), file)) return false;
    parseGhosdRules(read(), file, problems);
    return true;
  },
};
