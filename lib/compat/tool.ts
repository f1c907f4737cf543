// What the rest of osd knows of an older tool. Each tool has its line in tools.ts.
import type { Options, Values } from "../options/option.ts";
import type { LineParser } from "../overlay/bar-feed.ts";
import type { Stage, StageDefaults } from "../overlay/stage.ts";
import type { Places, Search } from "../settings/locations.ts";
import type { Problem } from "../settings/read.ts";
import type { Warn } from "../system/error.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import type { TextStyle } from "../widgets/text-style.ts";

/** For a tool whose options fit no command of ours. It also gets the options that choose a display. */
export interface ToolCommand<Declared extends Options = Options> {
  summary: string;
  usage: readonly string[];
  description: string;
  examples: readonly string[];
  options: Declared;
  start(stage: Stage, options: Values<Declared>, onDone: () => void): void;
}

/** Called by a tool's name, osd also reads numbers as `atof` does, skips stray operands, and leaves its own config unread. */
export interface OlderTool {
  defaults?: Partial<StageDefaults>;
  /** Added to the description in `--help`. */
  help?: string;
  /** The defaults of the options of `osd cat`. */
  text?: TextStyle;
  /** Replaces parts of `osd bar`. */
  bar?: {
    search(named: string | undefined, warn: Warn): Search;
    /** For a config with no style named `default`. */
    style: BarStyle;
    parse: LineParser["parse"];
  };
  command?: ToolCommand;
  /** Where its config is looked for. `osd doctor` and `osd config` list and check these. */
  files?: Places;
  /** Whether `osd brt` takes presets from those files. */
  hasPresets?: boolean;
  /** Checks a file in the tool's own format. Returns false for any other file. `read` gives the file's text. */
  check?(file: string, read: () => string, problems: Problem[]): Promise<boolean>;
}

/** The X11 tools know nothing of monitors, panels or `Xft.dpi`. */
export const BARE_SCREEN: Partial<StageDefaults> = { monitor: "screen", followsDpi: false, avoidsPanels: false };
