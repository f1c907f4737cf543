// Runs a binding's words inside the daemon. No shell reads them.
import type { Host } from "../host/service.ts";
import { didYouMean } from "../input/suggest.ts";
import { attemptAsync, OsdError, quote } from "../system/error.ts";

const COMMANDS = ["brt", "notices"];

async function run(host: Host, [command = "", ...words]: readonly string[]): Promise<void> {
  if (command === "brt") await host.press?.(words);
  else if (command === "notices") {
    const label = (await (await import("../notify/words.ts")).runNoticesWords(words)).trim();
    if (label) host.card.show({ value: undefined, alternate: false, names: ["bell"], label });
  } else {
    const hint = didYouMean(command, COMMANDS) || (command.includes("_") ? `; did you mean "brt ${command}"?` : "");
    throw new OsdError("argument", `a binding runs osd brt or osd notices, not ${quote(command)}${hint}`);
  }
}

/** `words` are those after `osd`. A key has no terminal, so a mistake shows on the card. */
export function runWords(host: Host, words: readonly string[]): void {
  void attemptAsync(() => run(host, words)).then((failure) => {
    if (failure instanceof OsdError) host.showError(failure.summary ?? failure.message);
  });
}
