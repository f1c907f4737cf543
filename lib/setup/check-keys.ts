// Checks the names in `[[keys]]` and `watch`, which would otherwise fail only when the daemon uses them.
import { Catalogue } from "../controls/catalogue.ts";
import type { Group } from "../formats/tree.ts";
import { didYouMean } from "../input/suggest.ts";
import { parseNoticesWords } from "../notify/words.ts";
import { type Problem, report, settingIn } from "../settings/read.ts";
import type { Settings } from "../settings/settings.ts";
import { attempt, OsdError, quote } from "../system/error.ts";
import { ALL_CARDS, controlOfCard } from "../watch/changes.ts";

export function checkKeysAndCards(root: Group, settings: Settings, problems: Problem[]): void {
  const catalogue = new Catalogue(settings);
  for (const entry of settings.keys ?? []) {
    const [command, ...words] = entry.run;
    const [preset = "-"] = words;
    const fault = attempt(() => {
      if (command === "notices") parseNoticesWords(words);
      // Where options come first, only the parser of `osd brt` can tell which word is the preset.
      else if (!preset.startsWith("-")) catalogue.preset(preset);
    });
    if (fault instanceof OsdError) report(problems, "error", entry, fault.message);
  }
  for (const name of settings.watch ?? []) {
    if (!(attempt(() => catalogue.control(controlOfCard(name, settings))) instanceof OsdError)) continue;
    const hint = didYouMean(name, ALL_CARDS) || `; choose from ${ALL_CARDS.join(", ")}`;
    report(problems, "error", settingIn(root, "watch") ?? root, `no card or control is called ${quote(name)}${hint}`);
  }
}
