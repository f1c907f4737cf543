// osd_cat, whose options `osd cat` has too.
import { LARGE_TEXT } from "../widgets/text-style.ts";
import { BARE_SCREEN, type OlderTool } from "./tool.ts";

const OSD_CAT_FONT = "-misc-fixed-medium-r-semicondensed--*-*-*-*-c-*-*-*";

export const tool: OlderTool = {
  defaults: BARE_SCREEN,
  help: `Under the name osd_cat the text is red and the font is ${OSD_CAT_FONT}.`,
  text: { ...LARGE_TEXT, font: OSD_CAT_FONT, color: 0xffff0000, outline: 0 },
};
