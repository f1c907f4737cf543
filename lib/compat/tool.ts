// What changes when the executable is called by an older tool's name.
import type { BarDialect } from "../overlay/bar-feed.ts";
import type { Habits } from "../overlay/stage.ts";
import type { Search } from "../settings/locations.ts";
import type { Warn } from "../system/error.ts";
import type { BarStyle } from "../widgets/bar-style.ts";
import type { TextStyle } from "../widgets/text-style.ts";

/** Any such tool also reads numbers as `atof` does, passes over stray operands, and leaves our config unread. */
export interface OlderTool {
  habits: Partial<Habits>;
  /** Where the options of `osd cat` start from. */
  text?: TextStyle;
  /** In place of what `osd bar` does. */
  bar?: {
    search(named: string | undefined, warn: Warn): Search;
    /** For a config with no style named `default`. */
    style: BarStyle;
    parse: BarDialect["parse"];
  };
}

/** The X11 tools know nothing of monitors, panels or `Xft.dpi`. */
export const BARE_SCREEN: Partial<Habits> = { monitor: "screen", followsDpi: false, avoidsPanels: false };
