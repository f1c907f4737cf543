import { since } from "../lib/options/option.ts";
import { choice, decimal, integer, text } from "../lib/options/types.ts";
import { whenGone } from "../lib/overlay/overlay.ts";
import { TextOverlay } from "../lib/overlay/text.ts";
import { sourceFor, TextFeed } from "../lib/overlay/text-feed.ts";
import { clamp } from "../lib/render/box.ts";
import { LARGE_TEXT, linesToFill, MAX_LINES } from "../lib/widgets/text-style.ts";
import { defineCommand } from "./cli/command.ts";
import { DISPLAY_OPTIONS, finish, openThemedStage } from "./cli/display-options.ts";
import { TEXT_OPTIONS, textStyleFrom } from "./cli/text-options.ts";

const seconds = decimal("SECONDS", -1e9, 1e9);
/** A bare `--age` takes the delay. */
const SAME_AS_DELAY = Number.POSITIVE_INFINITY;

export const command = defineCommand({
  summary: "Scroll lines of text over the desktop",
  usage: ["[OPTIONS] [FILE...]", "[OPTIONS] --barmode percentage|slider [-P N] [-T TEXT]"],
  description: `Shows the lines of each FILE, or of standard input, as they arrive. It ends when the input has ended and
    the display has cleared.`,
  examples: ["osd cat notes.txt", "journalctl -f | osd cat -p bottom -f 'Monospace 14' -l 8 --wrap"],
  operands: { first: "files" },
  options: {
    ...since("older tool", {
      lines: { short: "l", type: integer("N", 1, MAX_LINES), help: "Scroll within this many rows (default 5)" },
      delay: { short: "d", type: seconds, help: "Clear this long after the last line; 0 never does (default 5)" },
      age: {
        short: "a",
        type: seconds,
        bare: SAME_AS_DELAY,
        help: "Drop old lines after a pause this long; bare, the delay",
      },
      wait: { short: "w", help: "Hold each line until the display has cleared" },
      barmode: { short: "b", type: choice("percentage", "slider"), help: "Show a bar and read no input" },
      percentage: { short: "P", type: integer("N", -1e9, 1e9), help: "The bar's value, from 0 to 100 (default 50)" },
      text: { short: "T", type: text("TEXT"), help: "A line above the bar" },
    }),
    ...TEXT_OPTIONS,
    ...DISPLAY_OPTIONS,
  },

  async run(call) {
    const { options, operands } = call;
    const { barmode, delay = 5, age = 0 } = options;
    const sources = barmode ? [] : (operands.length ? operands : ["-"]).map(sourceFor);
    const lines = barmode ? (options.text ? 2 : 1) : (options.lines ?? linesToFill(options.geometry));
    const style = { ...textStyleFrom(call.tool?.text ?? LARGE_TEXT, call), lines };
    const { stage, monitor } = await openThemedStage(call);
    if (!barmode) stage.requireFont(style.font);
    const timing = {
      timeout: Math.max(0, delay * 1000),
      fadeIn: options["fade-in"] ?? 0,
      fadeOut: options["fade-out"] ?? 0,
    };
    const rows = new TextOverlay(stage, { style, monitor, ...timing });
    const onDone = (): void => finish(stage);
    if (barmode) {
      rows.set(0, options.text ?? "");
      rows.set(lines - 1, { kind: barmode, value: clamp(options.percentage ?? 50, 0, 100) });
      rows.show();
      whenGone(rows.overlay, stage, onDone);
    } else
      new TextFeed(stage, rows, sources, {
        wait: options.wait === true,
        age: (age === SAME_AS_DELAY ? delay : age) * 1000,
        onDone,
      });
  },
});
