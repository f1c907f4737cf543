import { usageError } from "../lib/options/getopt.ts";
import { file, milliseconds, text } from "../lib/options/types.ts";
import { checkIconName, checkPictures, checkText } from "../lib/overlay/checks.ts";
import { whenGone } from "../lib/overlay/overlay.ts";
import { MESSAGE_TIMING, messageTiming, TextOverlay } from "../lib/overlay/text.ts";
import { ICON_NAMES } from "../lib/render/icons.ts";
import { MESSAGE_TEXT, messageAlignment } from "../lib/widgets/text-style.ts";
import { defineCommand } from "./cli/command.ts";
import { DISPLAY_OPTIONS, finish, openThemedStage } from "./cli/display-options.ts";
import { TEXT_OPTIONS, textStyleFrom } from "./cli/text-options.ts";

export const command = defineCommand({
  summary: "Show one message",
  usage: ["[OPTIONS] TEXT..."],
  description:
    "Shows the words in a panel in the middle of the screen, with an icon or an image if one is given, and ends when it has gone.",
  examples: ["osd show --icon battery 'Battery at 12 %'", "osd show --markup '<b>Build</b> passed' -p top -o 40"],
  operands: {},
  options: {
    timeout: {
      short: "t",
      type: milliseconds,
      help: `How long it stays; 0 is for ever (default ${MESSAGE_TIMING.timeout})`,
    },
    icon: {
      type: { ...text("ICON"), parse: (typed) => typed, complete: ICON_NAMES },
      help: "An icon of ours or of your icon theme, or an image file, as high as the text",
    },
    image: { type: file, help: "A PNG, JPEG or SVG file, at its own size" },
    markup: { help: "Read the text as Pango markup" },
    ...TEXT_OPTIONS,
    ...DISPLAY_OPTIONS,
  },

  async run(call) {
    const { options, operands } = call;
    const { icon, image } = options;
    const message = operands.join(" ");
    if (!message && !icon && !image) throw usageError("give the text to show; try --help");
    if (icon !== undefined) checkIconName(icon);
    const textAlign = options["text-align"] ?? messageAlignment(options.geometry);
    const style = { ...textStyleFrom(MESSAGE_TEXT, call), textAlign, icon, image, markup: options.markup === true };
    checkText(style, message);
    checkPictures(style);
    const { stage, monitor, animate } = await openThemedStage(call);
    if (message) stage.requireFont(style.font);
    const usual = messageTiming(animate);
    const { timeout = usual.timeout, "fade-in": fadeIn = usual.fadeIn, "fade-out": fadeOut = usual.fadeOut } = options;
    const panel = new TextOverlay(stage, { style, monitor, timeout, fadeIn, fadeOut });
    panel.set(0, message);
    panel.show();
    whenGone(panel.overlay, stage, () => finish(stage));
  },
});
