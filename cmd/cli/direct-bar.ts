import { XOB_FILES } from "../../lib/compat/xob.ts";
import type { Reading } from "../../lib/input/values.ts";
import { BarOverlay } from "../../lib/overlay/bar.ts";
import { styleDialect } from "../../lib/overlay/style-dialect.ts";
import { LiveConfig } from "../../lib/settings/live.ts";
import { OWN_FILES, searchFor } from "../../lib/settings/locations.ts";
import { loadAllSettings } from "../../lib/settings/settings.ts";
import { type DisplayCall, openStage } from "./display-options.ts";

export interface DirectBar {
  show(reading: Reading): void;
  hide(): void;
  close(): void;
}

/** A bar in this process, with the styles that `osd bar` would use. */
export async function openDirectBar(call: DisplayCall, config: string | undefined, style?: string): Promise<DirectBar> {
  const settings = new LiveConfig(searchFor(config, OWN_FILES, XOB_FILES), loadAllSettings, call.warn);
  const stage = await openStage(call);
  const bar = new BarOverlay(stage);
  const dialect = styleDialect(
    () => settings.current.styles(),
    { style, max: 100, timeout: undefined, animate: true },
    stage.warn,
  );
  if (stage.display.live) settings.follow(() => undefined);
  return {
    show(reading) {
      const { look, max, icon } = dialect.resolve(reading);
      bar.show({ ...reading, max, icon }, look);
    },
    hide: () => bar.overlay.hide(),
    close() {
      bar.overlay.flush();
      stage.close();
    },
  };
}
