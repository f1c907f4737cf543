import { uninstall } from "../lib/setup/install.ts";
import { endLeftovers } from "../lib/setup/leftovers.ts";
import { defineCommand } from "./cli/command.ts";
import { print } from "./cli/output.ts";
import { PREFIX_OPTION, prefixFrom } from "./cli/prefix.ts";

export const command = defineCommand({
  summary: "Remove what osd install put in place",
  usage: ["[OPTIONS]"],
  description: `Removes the files that osd install wrote and that are still as it wrote them, and ends the bar and the
    notifier that they started in the background. Config files stay.`,
  examples: ["osd uninstall"],
  options: PREFIX_OPTION,

  run({ options }) {
    const prefix = prefixFrom(options.prefix);
    const { removed, kept } = uninstall(prefix);
    endLeftovers(prefix);
    print(
      `Removed ${removed} files from ${prefix}.\n${kept.map((path) => `Kept ${path}, which is no longer ours.\n`).join("")}`,
    );
  },
});
