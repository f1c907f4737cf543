// The panel as a service: its file, its running components, their view and its socket.
import type { Host, Service, StartService } from "../host/service.ts";
import { LiveConfig } from "../settings/live.ts";
import { searchFor } from "../settings/locations.ts";
import { attemptAsync, OsdError } from "../system/error.ts";
import { after } from "../system/loop.ts";
import { env } from "../system/paths.ts";
import type { Shared } from "./component.ts";
import { PANEL_FILES } from "./files.ts";
import { RunningComponents } from "./running.ts";
import { type PanelSettings, panelLoader } from "./settings.ts";
import { listenAsPanel, type PanelIdentity } from "./socket.ts";
import { PanelView } from "./view.ts";

export type PanelOptions = PanelIdentity;

function runComponents(host: Host, onChange: () => void): RunningComponents {
  const { display } = host.stage;
  // A picture for a file shows the desktop that it was asked for on, if there is one.
  const onX11 = display.live ? display.kind === "x11" : !env("WAYLAND_DISPLAY");
  const press: Shared["press"] = async (preset, tuning) =>
    (await import("./press.ts")).pressForPanel(host, preset, tuning);
  return new RunningComponents({
    shared: { controls: host.controls, settings: host.settings, press },
    x11: onX11 ? env("DISPLAY") : undefined,
    warn: host.warn,
    warnsOfDesktop: display.live,
    onChange,
  });
}

/** For `--png`: draws once, when every component has something to show. */
function drawOnce(host: Host, settings: PanelSettings): Service<PanelOptions> {
  const components = runComponents(host, () => undefined);
  components.apply(settings.components);
  const cancel = components.whenReady(() => {
    new PanelView(host.stage).show(settings, components.all, host.settings.current.theme()).flush();
    host.end();
  });
  return {
    stop() {
      cancel();
      components.stop();
    },
  };
}

export const start: StartService<PanelOptions> = async (host, identity) => {
  const { file, monitor } = identity;
  const load = panelLoader(() => host.settings.current);
  const config = new LiveConfig(searchFor(file, PANEL_FILES), load, host.warn);
  const current = (): PanelSettings =>
    monitor === undefined ? config.current : { ...config.current, monitors: [[monitor]] };
  if (!host.stage.display.live) return drawOnce(host, current());

  const view = new PanelView(host.stage);
  const components = runComponents(host, () => view.update());
  const stopListening = await attemptAsync(() => listenAsPanel(identity, components));
  if (stopListening === undefined) {
    host.warn("this panel is already running");
    return { stop: after(0, () => host.end()) };
  }
  if (stopListening instanceof OsdError) host.warn(`--refresh will not reach this panel: ${stopListening.message}`);
  const show = (): void => void view.show(current(), components.all, host.settings.current.theme());
  const apply = (): void => {
    components.apply(current().components);
    show();
  };
  apply();
  config.onRefused = ({ message }) => host.showError(message);
  const subscriptions = [config.subscribe(apply), host.settings.subscribe(show)];
  return {
    stop() {
      for (const cancel of subscriptions) cancel();
      components.stop();
      if (typeof stopListening === "function") stopListening();
    },
  };
};
