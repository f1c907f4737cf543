import { MAX_VALUE } from "../lib/input/ranges.ts";
import { LineReader } from "../lib/input/reader.ts";
import { senderToOwnServer, senderToPort, senderToSocket } from "../lib/notify/client.ts";
import { MAX_MESSAGE_CHARACTERS } from "../lib/notify/protocol.ts";
import { usageError } from "../lib/options/getopt.ts";
import { decimal, file, text } from "../lib/options/types.ts";
import { STDIN } from "../lib/system/descriptors.ts";
import { warnOnce } from "../lib/system/error.ts";
import { notifierSocket } from "../lib/system/runtime.ts";
import { defineCommand } from "./cli/command.ts";
import { openStage } from "./cli/display-options.ts";
import { endpoint, TOKEN_OPTIONS, tokenFrom } from "./cli/network-options.ts";

export const command = defineCommand({
  summary: "Send a message to the notifier",
  usage: ["[OPTIONS] [TEXT...]", "--id NAME --close"],
  description: `Delivers the words, or each line of standard input, to osd serve, which it starts if none is running. A
    message is only ever shown as text.`,
  examples: ["osd send Backup finished", "osd send --id copy --value 40 Copying photos", "osd send --id copy --close"],
  operands: {},
  options: {
    id: { type: text("NAME"), help: "Take the place of the earlier message with this name" },
    value: { type: decimal("N", 0, MAX_VALUE), help: "Add a bar, from 0 to 100" },
    close: { help: "Remove the message that --id names" },
    socket: { type: file, help: "Send to this Unix socket, such as one that SSH forwards" },
    to: { type: endpoint, help: "Send over TCP" },
    ...TOKEN_OPTIONS,
  },

  async run(call) {
    const { options, operands } = call;
    const { id, value, close, socket, to } = options;
    if (close && id === undefined) throw usageError("--close needs the --id of the message");
    const checkDisplay = async (): Promise<void> => (await openStage({ ...call, options: {} })).close();
    const sender = to
      ? senderToPort(to, tokenFrom(options))
      : socket === undefined
        ? await senderToOwnServer(notifierSocket(), checkDisplay)
        : senderToSocket(socket);
    const warn = warnOnce(call.warn);
    const send = (texts: readonly string[]): void => {
      if (texts.some((each) => each.length > MAX_MESSAGE_CHARACTERS))
        warn(`a message longer than ${MAX_MESSAGE_CHARACTERS} characters was cut`);
      sender.send(texts.map((each) => ({ text: each, id, value, close })));
    };
    if (operands.length || close || value !== undefined) {
      send([operands.join(" ")]);
      sender.finish();
    } else new LineReader(STDIN, { name: "standard input", onLines: send, onEnd: () => sender.finish() });
  },
});
