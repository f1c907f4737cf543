import { start } from "../lib/notify/service.ts";
import { file } from "../lib/options/types.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DISPLAY_OPTIONS } from "./cli/display-options.ts";
import { endpoint, TOKEN_OPTIONS, tokenFrom } from "./cli/network-options.ts";
import { runService } from "./cli/service.ts";

export const command = defineCommand({
  summary: "Show the messages that osd send delivers, and notifications",
  usage: ["[OPTIONS]"],
  description: `Runs the notifier alone, as osd daemon --notifications does beside its other features. It listens on a
    private Unix socket and stacks the messages that arrive. With rules, from osd's config or a Ghosd osdServer.config, a
    message that matches none is not shown. With --dbus it also shows the session's notifications.`,
  examples: ["osd serve", "osd serve --dbus", "osd serve -c osdServer.config --listen 9090"],
  options: {
    ...CONFIG_OPTION,
    socket: { type: file, help: "Listen on this Unix socket in place of the usual one" },
    listen: { type: endpoint, help: "Also take lines over TCP; any address but loopback needs a token" },
    dbus: { help: "Also be the desktop's notification daemon, for notify-send and other programs", since: "0.2" },
    ...TOKEN_OPTIONS,
    ...DISPLAY_OPTIONS,
  },

  run(call) {
    const { config, dbus, socket, listen } = call.options;
    return runService(call, start, { dbus, standalone: true, socket, listen, token: tokenFrom(call.options) }, config);
  },
});
