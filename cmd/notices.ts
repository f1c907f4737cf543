import { followNotifier } from "../lib/notify/remote.ts";
import { statusLine } from "../lib/notify/status.ts";
import {
  type ActionName,
  NOTICES_ACTIONS,
  type NoticesAction,
  type NoticesCall,
  runNotices,
} from "../lib/notify/words.ts";
import { usageError } from "../lib/options/getopt.ts";
import type { Options } from "../lib/options/option.ts";
import { STDOUT, write } from "../lib/system/descriptors.ts";
import { onHangUp, stopLoop } from "../lib/system/loop.ts";
import { type Action, defineCommand, defineGroup } from "./cli/command.ts";
import { print } from "./cli/output.ts";

const FOLLOW: Options = { follow: { help: "Print a line again at each change", since: "0.3" } };

/** It outlasts the notifier, and ends when nobody reads. */
function follow({ json, socket }: NoticesCall["options"]): void {
  let last = "";
  onHangUp(STDOUT, stopLoop);
  followNotifier((status) => {
    const line = statusLine(status, json === true);
    if (line !== last && !print(line)) stopLoop();
    last = line;
  }, socket);
}

function action(name: ActionName, summary: string, description: string, example: string = ""): [string, Action] {
  const { options, operand }: NoticesAction = NOTICES_ACTIONS[name];
  const command = defineCommand({
    summary,
    usage: [operand ? `[OPTIONS] [${operand}]` : "[OPTIONS]"],
    description,
    examples: [`osd notices ${name} ${example}`.trim()],
    options: name === "status" ? { ...options, ...FOLLOW } : options,
    operands: operand && {},

    async run(call) {
      const given = call.options as NoticesCall["options"];
      if (name === "status" && call.options.follow) follow(given);
      else print(await runNotices({ action: name, options: given, operands: call.operands }, call.warn));
    },
  });
  return [name, command];
}

const checkIcon = defineCommand({
  summary: "Say why a notification's picture is left out",
  usage: ["ICON"],
  description: "Reads an absolute path, a file:// URI or an icon's name as the notifier does, and is silent if it can.",
  examples: ["osd notices check-icon audio-volume-high"],
  operands: { first: "files" },
  options: { pixels: { help: "Write a file's size and pixels, as the notifier has a child do", since: "0.3" } },

  async run({ operands, options }) {
    const [icon, ...more] = operands;
    if (options.pixels) write(STDOUT, (await import("../lib/image/picture-file.ts")).encodeFirstPicture(operands));
    else if (icon === undefined || more.length) throw usageError("give one ICON; try --help");
    else (await import("../lib/image/sent.ts")).sentIcon(icon);
  },
});

export const command = defineGroup({
  summary: "Dismiss, answer, pause or bring back notifications",
  description: "Drives the notifier from a key binding or a script. It covers messages from osd send too.",
  actions: Object.fromEntries<Action>([
    action("dismiss", "Dismiss the newest", "Removes the newest thing on screen, or the one with this id."),
    action("dismiss-all", "Dismiss everything", "Removes everything on screen, and everything that waits."),
    action(
      "action",
      "Run a notification's action",
      "Runs the default action, or the one with this key, of the newest notification that has any.",
    ),
    action("actions", "List a notification's actions", "Prints each action's key, a tab and its label, for a menu."),
    action(
      "history",
      "List what has gone",
      "Prints the id, time, app, why it went and the text of each, newest first.",
      "--json",
    ),
    action(
      "restore",
      "Bring one back",
      "Shows the newest of the history again, or the one with this id, until it is dismissed.",
    ),
    action("clear", "Forget the history", "Removes every entry from the history and from its file."),
    action(
      "pause",
      "Do not disturb",
      "Clears the screen. What was on it, and what comes, waits for resume.",
      "--for 1h",
    ),
    action("resume", "End a pause", "Shows what has waited, a few at a time."),
    action("toggle", "Pause or resume", "Ends the pause if there is one, and otherwise starts one."),
    action("status", "Say whether it is paused", "Prints paused or active, and how many are shown and waiting."),
    ["check-icon", checkIcon],
  ]),
});
