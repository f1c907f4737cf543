import { senderToOwnServer, senderToSocket } from "../lib/notify/client.ts";
import type { Control } from "../lib/notify/protocol.ts";
import { usageError } from "../lib/options/getopt.ts";
import { file } from "../lib/options/types.ts";
import { attempt, OsdError } from "../lib/system/error.ts";
import { notifierSocket } from "../lib/system/runtime.ts";
import { type Action, defineCommand, defineGroup } from "./cli/command.ts";
import { openStage } from "./cli/display-options.ts";
import { print } from "./cli/output.ts";

function action(control: Control, summary: string, description: string): [Control, Action] {
  const command = defineCommand({
    summary,
    usage: ["[OPTIONS]"],
    description,
    examples: [`osd notices ${control}`],
    options: { socket: { type: file, help: "Reach the notifier on this Unix socket" } },

    async run(call) {
      const { socket } = call.options;
      const path = socket ?? notifierSocket();
      // A pause must hold for later messages too, so it needs a server to remember it.
      const sender =
        socket === undefined && (control === "pause" || control === "toggle")
          ? await senderToOwnServer(path, async () => (await openStage({ ...call, options: {} })).close())
          : attempt(() => senderToSocket(path));
      if (sender instanceof OsdError && socket !== undefined) throw sender;
      const state = sender instanceof OsdError ? undefined : sender.ask(control).state;
      if (control === "status")
        print(`${state?.paused ? "paused" : "active"}, ${state?.shown ?? 0} shown, ${state?.waiting ?? 0} waiting\n`);
    },
  });
  return [control, command];
}

const checkIcon = defineCommand({
  summary: "Say why a notification's picture is left out",
  usage: ["ICON"],
  description: "Reads an absolute path, a file:// URI or an icon's name as the notifier does, and is silent if it can.",
  examples: ["osd notices check-icon audio-volume-high"],
  operands: {},
  options: {},

  async run({ operands }) {
    const [icon, ...more] = operands;
    if (icon === undefined || more.length) throw usageError("give one ICON; try --help");
    (await import("../lib/image/sent.ts")).sentIcon(icon);
  },
});

export const command = defineGroup({
  summary: "Dismiss or pause what the notifier shows",
  description: "Drives osd serve from a key binding. It covers messages from osd send and notifications alike.",
  actions: Object.fromEntries<Action>([
    action("dismiss", "Dismiss the newest", "Removes the newest thing on screen."),
    action("dismiss-all", "Dismiss everything", "Removes everything on screen, and everything that waits."),
    action("pause", "Do not disturb", "Clears the screen. What was on it, and what comes, waits for resume."),
    action("resume", "End a pause", "Shows what has waited, a few at a time."),
    action("toggle", "Pause or resume", "Ends the pause if there is one, and otherwise starts one."),
    action("status", "Say whether it is paused", "Prints paused or active, and how many are shown and waiting."),
    ["check-icon", checkIcon],
  ]),
});
