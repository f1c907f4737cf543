// osd_cat, whose options `osd cat` has too.
import { LARGE_TEXT } from "../widgets/text-style.ts";
import { BARE_SCREEN, type OlderTool } from "./tool.ts";

export const OSD_CAT_FONT = "-misc-fixed-medium-r-semicondensed--*-*-*-*-c-*-*-*";

export const tool: OlderTool = {
  habits: BARE_SCREEN,
  text: { ...LARGE_TEXT, font: OSD_CAT_FONT, color: 0xffff0000, outline: 0 },
};
