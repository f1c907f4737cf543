import { GHOSD_FILES, loadWithGhosd } from "../lib/compat/ghosd.ts";
import { serveSocket } from "../lib/notify/handover.ts";
import { Notifier } from "../lib/notify/notifier.ts";
import { listenOnPort, Server } from "../lib/notify/server.ts";
import { file } from "../lib/options/types.ts";
import { LiveConfig } from "../lib/settings/live.ts";
import { OWN_FILES, searchFor } from "../lib/settings/locations.ts";
import { notifierSocket } from "../lib/system/runtime.ts";
import { VERSION } from "./cli/about.ts";
import { defineCommand } from "./cli/command.ts";
import { CONFIG_OPTION } from "./cli/config-option.ts";
import { DISPLAY_OPTIONS, finish, openStage } from "./cli/display-options.ts";
import { endpoint, TOKEN_OPTIONS, tokenFrom } from "./cli/network-options.ts";

export const command = defineCommand({
  summary: "Show the messages that osd send delivers, and notifications",
  usage: ["[OPTIONS]"],
  description: `Listens on a private Unix socket and stacks the messages that arrive. With rules, from osd's config or a
    Ghosd osdServer.config, a message that matches none is not shown. Rules are read again when they are saved. With
    --dbus it also shows the session's notifications, which only a rule with drop hides.`,
  examples: ["osd serve", "osd serve --dbus", "osd serve -c osdServer.config --listen 9090"],
  options: {
    ...CONFIG_OPTION,
    socket: { type: file, help: "Listen on this Unix socket in place of the usual one" },
    listen: { type: endpoint, help: "Also take lines over TCP; any address but loopback needs a token" },
    dbus: { help: "Also be the desktop's notification daemon, for notify-send and other programs", since: "0.2" },
    ...TOKEN_OPTIONS,
    ...DISPLAY_OPTIONS,
  },

  async run(call) {
    const { options, warn } = call;
    const config = new LiveConfig(searchFor(options.config, OWN_FILES, GHOSD_FILES), loadWithGhosd, warn);
    const token = tokenFrom(options);
    const port = options.listen && listenOnPort(options.listen, token);
    const stage = await openStage(call);
    const notifier = new Notifier(stage, () => config.current);
    const server = new Server((message) => notifier.receive(message), stage.warn);
    config.follow(() => undefined);
    if (options.dbus) (await import("../lib/notify/daemon.ts")).serveNotifications(notifier, stage, VERSION);
    serveSocket(options.socket ?? notifierSocket(), server, notifier, { holdsBus: options.dbus === true, warn });
    if (port !== undefined) server.serve(port, { token });
    server.onDeserted = () => finish(stage);
  },
});
