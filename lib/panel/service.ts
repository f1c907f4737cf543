import type { StartService } from "../host/service.ts";
import { LiveConfig } from "../settings/live.ts";
import { searchFor } from "../settings/locations.ts";
import { after } from "../system/loop.ts";
import { PANEL_FILES } from "./files.ts";
import { Panel } from "./panel.ts";
import { loadPanel, type PanelSettings } from "./settings.ts";

export interface PanelOptions {
  /** The panel's file, in place of the usual one. */
  file?: string;
  monitor?: string;
}

/** How long a picture for a file waits for a slow component. */
const PICTURE_TIMEOUT_MS = 2000;

export const start: StartService<PanelOptions> = async (host, { file, monitor }) => {
  const config = new LiveConfig(searchFor(file, PANEL_FILES), loadPanel, host.warn);
  const { stage } = host;
  const settings = (): PanelSettings =>
    monitor === undefined ? config.current : { ...config.current, monitors: [[monitor]] };
  const panel = new Panel(stage, host, settings());
  const stopComponents = (): void => panel.apply({ ...settings(), components: [] });
  if (stage.display.live) {
    panel.show();
    const unsubscribe = config.subscribe(() => panel.apply(settings()));
    return {
      stop() {
        unsubscribe();
        stopComponents();
      },
    };
  }
  const draw = (): void => {
    cancelDraw();
    panel.onComplete = () => undefined;
    panel.show().flush();
    host.end();
  };
  let cancelDraw = after(panel.complete ? 0 : PICTURE_TIMEOUT_MS, draw);
  panel.onComplete = () => {
    cancelDraw();
    cancelDraw = after(0, draw);
  };
  return { stop: stopComponents };
};
