import { FEATURES } from "../lib/daemon/features.ts";
import { runDaemon, stopDaemon } from "../lib/daemon/start.ts";
import { usageError } from "../lib/options/getopt.ts";
import { type Options, since } from "../lib/options/option.ts";
import { searchFor } from "../lib/settings/locations.ts";
import { realPath } from "../lib/system/files.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DISPLAY_OPTIONS, openStageWhenReady } from "./cli/display-options.ts";
import { print } from "./cli/output.ts";
import { parsePress } from "./cli/press-options.ts";

const FLAGS = Object.entries(FEATURES).flatMap(([feature, { flag }]) => (flag ? [{ feature, ...flag }] : []));
const FEATURE_OPTIONS: Options = Object.fromEntries(FLAGS.map(({ name, help }) => [name, { help }]));
const { monitor, scale, backend } = DISPLAY_OPTIONS;

export const command = defineCommand({
  summary: "Run in the background: the card, and any of the other features",
  usage: ["[OPTIONS]", "--stop"],
  description: `The one background process of a display. It makes key presses, shows their card and reads the FIFO. A
    press or osd send starts it when none runs. If one runs already, the result is one daemon with the features of both.`,
  examples: ["osd daemon --all", "osd daemon --watch --notifications", "osd daemon --stop"],
  options: since("0.3", {
    ...(FEATURE_OPTIONS as Record<never, never>),
    all: { help: `The same as ${FLAGS.map(({ name }) => `--${name}`).join(" ")}` },
    stop: { help: "End the daemon of this display" },
    ...CONFIG_OPTION,
    monitor,
    scale,
    backend,
    "on-demand": { help: "Make way for a daemon that is started later; a key press starts it so" },
  }),

  async run(call) {
    const { options, warn } = call;
    const asked = FLAGS.filter(({ name }) => options.all || Object.hasOwn(options, name));
    if (options.stop && asked.length) throw usageError("--stop ends the whole daemon, so it takes no feature");
    if (options.stop) return stopDaemon();
    const [[file] = []] = options.config === undefined ? [] : searchFor(options.config);
    const given = {
      config: file && realPath(file),
      monitor: options.monitor,
      scale: options.scale,
      backend: options.backend,
    };
    const setup = {
      features: Object.fromEntries(asked.map(({ feature, options = {} }) => [feature, options])),
      options: Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
    };
    for (const { feature, name } of asked)
      if (Object.hasOwn(options, name)) print((await FEATURES[feature]?.advice?.(options.config)) ?? "");
    const checkDisplay = async (): Promise<void> => (await openStageWhenReady(call)).close();
    await runDaemon({ setup, onDemand: options["on-demand"] === true, parsePress, warn }, checkDisplay);
  },
});
