import { MAX_VALUE } from "../lib/input/ranges.ts";
import { LineReader } from "../lib/input/reader.ts";
import { type Sender, senderToPort, senderToSocket } from "../lib/notify/client.ts";
import { senderToOwnNotifier } from "../lib/notify/launch.ts";
import { isIconName, MAX_MESSAGE_CHARACTERS, MESSAGE_URGENCIES } from "../lib/notify/protocol.ts";
import { usageError } from "../lib/options/getopt.ts";
import { since, type ValueType } from "../lib/options/option.ts";
import { choice, decimal, file, milliseconds, text } from "../lib/options/types.ts";
import { STDIN } from "../lib/system/descriptors.ts";
import { attemptAsync, warnOnce } from "../lib/system/error.ts";
import { defineCommand } from "./cli/command.ts";
import { endpoint, TOKEN_OPTIONS, tokenFrom } from "./cli/network-options.ts";

const level: ValueType<number> = { ...decimal("N", 0, MAX_VALUE), expects: "a number, 0 or more; 100 is a full bar" };
const iconName: ValueType<string> = {
  name: "NAME",
  expects: "an icon's name, such as dialog-warning, and never a path",
  parse: (typed) => (isIconName(typed) ? typed : undefined),
};

/** Reading waits for each batch, so a slow server slows the writer and nothing piles up here. */
function forEachBatch(send: (lines: string[]) => Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    let sent = Promise.resolve();
    const reader: LineReader = new LineReader(STDIN, {
      name: "standard input",
      onLines(lines) {
        reader.pause();
        sent = sent.then(() => send(lines));
        sent.then(() => reader.resume(), reject);
      },
      onEnd: () => void sent.then(resolve, reject),
    });
  });
}

export const command = defineCommand({
  summary: "Send a message to the notifier",
  usage: ["[OPTIONS] [TEXT...]", "--id NAME --close"],
  description: `Delivers the words, or each line of standard input, to the notifier, which it starts if none is running.
    A message is only ever shown as text.`,
  examples: [
    "osd send Backup finished",
    "osd send --urgency critical --icon battery_low Plug in the charger",
    "osd send --id copy --value 40 Copying photos",
    "osd send --id copy --close",
  ],
  operands: {},
  options: {
    id: { type: text("NAME"), help: "Take the place of the earlier message with this name" },
    value: { type: level, help: "Add a bar; 100 is full" },
    close: { help: "Remove the message that --id names" },
    ...since("0.3", {
      timeout: { type: milliseconds, help: "How long it stays, in milliseconds; 0 is until it is dismissed" },
      icon: { type: iconName, help: "Show the icon with this name" },
      urgency: { type: choice(...MESSAGE_URGENCIES), help: "A critical message stands out, and stays" },
    }),
    socket: { type: file, help: "Send to this Unix socket, such as one that SSH forwards" },
    to: { type: endpoint, help: "Send over TCP" },
    ...TOKEN_OPTIONS,
  },

  async run(call) {
    const { options, operands } = call;
    const { id, value, close, timeout, icon, urgency, socket, to } = options;
    if (close && id === undefined) throw usageError("--close needs the --id of the message");
    const warn = warnOnce(call.warn);
    const isLocal = !to && socket === undefined;
    const open = async (): Promise<Sender> => {
      const opened = to
        ? await senderToPort(to, tokenFrom(options))
        : socket === undefined
          ? await senderToOwnNotifier((timeout ?? icon ?? urgency) !== undefined)
          : senderToSocket(socket);
      return Object.assign(opened, { onNote: warn });
    };
    let sender = await open();
    const send = async (texts: readonly string[]): Promise<void> => {
      if (texts.some((each) => each.length > MAX_MESSAGE_CHARACTERS))
        warn(`a message longer than ${MAX_MESSAGE_CHARACTERS} characters was cut`);
      // A pipe may stay open for days, through upgrades of the notifier.
      if (isLocal && sender.ended) {
        sender.close();
        sender = await open();
      }
      await sender.send(texts.map((each) => ({ text: each, id, value, timeout, icon, urgency, close })));
    };
    if (!operands.length && !close && value === undefined) {
      await forEachBatch(send);
      return sender.finish();
    }
    const deliver = (): Promise<void> => send([operands.join(" ")]).then(() => sender.finish());
    const failure = await attemptAsync(deliver);
    if (!failure) return;
    // A notifier that was making way for another hangs up with the message unread.
    if (!isLocal || !sender.ended) throw failure;
    sender = await open();
    await deliver();
  },
});
