import { filesInUse } from "../../lib/config/locations.ts";
import type { Reading } from "../../lib/input/values.ts";
import { BarOverlay } from "../../lib/overlay/bar.ts";
import { styleDialect } from "../../lib/overlay/dialects.ts";
import { type DisplayCall, openStage } from "./display-options.ts";
import { configSearch, loadOrWarn } from "./settings.ts";

/** A bar in this process, with the styles that `osd bar` would use. Returns the function that shows a reading. */
export async function openDirectBar(
  call: DisplayCall,
  config: string | undefined,
  style?: string,
): Promise<(reading: Reading) => void> {
  const book = loadOrWarn(filesInUse(configSearch(config, "osd", "xob")), call.warn).styles();
  const stage = await openStage(call);
  const bar = new BarOverlay(stage);
  const dialect = styleDialect(
    () => book,
    { style, max: 100, timeout: undefined, animate: true, classic: false },
    stage.warn,
  );
  return (reading) => {
    const { look, max, icon } = dialect.resolve(reading);
    bar.show({ ...reading, max, icon }, look);
  };
}
