import { BARRETTE_FILES, targetFor } from "../lib/compat/barrette.ts";
import { Catalogue } from "../lib/controls/catalogue.ts";
import { LIMIT, STEP } from "../lib/input/ranges.ts";
import type { Reading } from "../lib/input/values.ts";
import { usageError } from "../lib/options/getopt.ts";
import { since } from "../lib/options/option.ts";
import { decimal } from "../lib/options/types.ts";
import { type OwnBar, pressAndDeliver, showError } from "../lib/press/deliver.ts";
import { preparePress } from "../lib/press/press.ts";
import { filesInUse, OWN_FILES, searchFor } from "../lib/settings/locations.ts";
import { describe, type Problem } from "../lib/settings/read.ts";
import { loadSettings, type Settings } from "../lib/settings/settings.ts";
import { isTerminal, STDERR } from "../lib/system/descriptors.ts";
import { OsdError } from "../lib/system/error.ts";
import { realPath } from "../lib/system/files.ts";
import { type Call, defineCommand } from "./cli/command.ts";
import { DISPLAY_OPTIONS, openStage } from "./cli/display-options.ts";
import { NAMES_OPTION, printList } from "./cli/output.ts";
import { CONFIG_OPTION } from "./cli/settings.ts";

const OPTIONS = {
  ...CONFIG_OPTION,
  ...since("older tool", {
    debug: { short: "d", help: "Say what is run and what it prints" },
    quiet: { short: "q", help: "Print no warnings" },
    version: { short: "V", help: "Show the version" },
  }),
  step: { type: decimal("PERCENT", ...STEP), help: "How far up and down move (default 5)" },
  limit: { type: decimal("PERCENT", ...LIMIT), help: "Where up stops (default 100)" },
  list: { help: "List the presets and where each comes from" },
  ...NAMES_OPTION,
  ...DISPLAY_OPTIONS,
} as const;

type BrtCall = Call<typeof OPTIONS>;

function ownBarFor(call: BrtCall, config: string | undefined): OwnBar {
  const { scale, backend } = call.options;
  const passed = Object.entries({ config: config && realPath(config), scale, backend });
  return {
    args: passed.flatMap(([name, value]) => (value === undefined ? [] : [`--${name}=${value}`])),
    check: async () => (await openStage(call)).close(),
  };
}

async function press(call: BrtCall): Promise<void> {
  const { options, operands, warn } = call;
  const files = filesInUse(searchFor(options.config, OWN_FILES, BARRETTE_FILES));
  const problems: Problem[] = [];
  const settings: Settings = loadSettings(files, problems);
  const [name, extra] = operands;
  const presetAsked = !options.list && !options.names;
  if (presetAsked && (name === undefined || extra !== undefined))
    throw usageError("name one preset; --list shows them");
  const debug = options.debug ? warn : (): void => undefined;
  const run = presetAsked
    ? await preparePress(name ?? "", settings, { step: options.step, limit: options.limit, debug }).catch(
        blame(problems),
      )
    : undefined;
  if (!options.quiet) for (const problem of problems) warn(describe(problem));
  if (!run) {
    printList(
      new Catalogue(settings)
        .presets()
        .map((each) => [each.name, each.file, each.description ?? [each.command, ...each.args].join(" ")]),
      options.names,
    );
  } else if (options.png !== undefined) {
    const { openDirectBar } = await import("./cli/direct-bar.ts");
    (await openDirectBar(call, options.config))(run());
  } else {
    const ownBar = ownBarFor(call, options.config === undefined ? undefined : files[0]);
    const reading = (): Reading => ({ ...run(), monitor: options.monitor });
    await pressAndDeliver(targetFor(settings.process), reading, ownBar);
    if (options.monitor !== undefined) await ownBar.check();
  }
}

/** A preset may be unknown only because its file is broken, and then that is the thing to say. */
function blame(problems: readonly Problem[]): (error: unknown) => never {
  return (error) => {
    const cause = problems.find((problem) => problem.severity === "error");
    throw cause ? new OsdError("config", cause.message) : error;
  };
}

export const command = defineCommand({
  summary: "Run a preset, such as volume_up, and show its result",
  usage: ["[OPTIONS] PRESET", "--list"],
  description: `Runs the preset with no shell and sends the result to a bar, which it starts if none is running. Presets
    come from osd's config, then from barrette's, then from those built in. Presses that overlap wait their turn.`,
  examples: ["osd brt volume_up", "osd brt brightness_down --step 10", "osd brt --list"],
  operands: { first: { namesFrom: "brt" } },
  options: OPTIONS,

  async run(call) {
    try {
      await press(call);
    } catch (error) {
      // A key binding has no terminal to read the message in.
      const unseen =
        error instanceof OsdError && error.code !== "display" && !isTerminal(STDERR) && call.options.png === undefined;
      if (unseen)
        await showError(
          error.message,
          ownBarFor({ ...call, options: { ...call.options, monitor: undefined } }, undefined),
        );
      throw error;
    }
  },
});
