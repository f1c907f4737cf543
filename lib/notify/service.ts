import type { StartService } from "../host/service.ts";
import { notifierSocket } from "../system/runtime.ts";
import type { Endpoint } from "./endpoint.ts";
import { serveSocket } from "./handover.ts";
import { Notifier } from "./notifier.ts";
import { listenOnPort, Server } from "./server.ts";

export interface NotifierOptions {
  /** Also take the session's notifications. */
  dbus?: boolean;
  socket?: string;
  listen?: Endpoint;
  token?: string;
  /** What the bus is told. */
  version: string;
}

export const start: StartService<NotifierOptions> = async (host, { dbus, socket, listen, token, version }) => {
  const { warn, settings: config } = host;
  const port = listen && listenOnPort(listen, token);
  const { stage } = host;
  const notifier = new Notifier(stage, () => config.current);
  const server = new Server((message) => notifier.receive(message), stage.warn);
  if (dbus) await (await import("./daemon.ts")).serveNotifications(notifier, stage, version);
  await serveSocket(socket ?? notifierSocket(), server, notifier, { holdsBus: dbus === true, warn });
  if (port !== undefined) server.serve(port, { token });
  server.onDeserted = () => host.end();
  return { stop: config.subscribe(() => undefined) };
};
