import { searchStyles } from "../lib/compat/style-files.ts";
import { convert } from "../lib/formats/convert.ts";
import { emptyGroup } from "../lib/formats/tree.ts";
import { usageError } from "../lib/options/getopt.ts";
import { choice } from "../lib/options/types.ts";
import { builtInStyleFile, summaryOf } from "../lib/settings/builtin.ts";
import { openSettings } from "../lib/settings/open.ts";
import { quote } from "../lib/system/error.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { NAMES_OPTION, print, printList } from "./cli/output.ts";

export const command = defineCommand({
  summary: "List the bar's styles, or print one for editing",
  usage: ["[OPTIONS] [STYLE]"],
  description:
    "Lists every style and where it comes from. With a name, prints that style as it is written in a config file.",
  examples: ["osd styles", "osd styles card >> ~/.config/osd/config.toml"],
  operands: { first: { namesFrom: "styles" } },
  options: {
    to: { type: choice("toml", "libconfig"), help: "The format to print in (default toml)" },
    ...CONFIG_OPTION,
    ...NAMES_OPTION,
  },

  run({ options, operands: [name, ...surplus], warn }) {
    if (surplus.length) warn(`only one style is printed, so ${quote(surplus.join(" "))} is ignored`);
    const book = openSettings(searchStyles(options.config), warn).current.styles();
    if (name === undefined) {
      printList(
        book.list().map((style) => [style.name, style.file, summaryOf(builtInStyleFile(style))]),
        options.names,
      );
      return;
    }
    const style = book.list().find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!style) throw usageError(book.unknown(name));
    const node = style.node();
    const alone = { ...emptyGroup(node), entries: new Map([[style.name, node]]) };
    print((options.to ? undefined : builtInStyleFile(style)?.text) ?? convert(alone, options.to ?? "toml"));
  },
});
