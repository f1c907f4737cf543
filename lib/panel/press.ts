// A click on a control, made as a key press is but inside this process.
import { Catalogue } from "../controls/catalogue.ts";
import { readingOf } from "../controls/reading.ts";
import { tuningFor } from "../controls/tuning.ts";
import type { Reading } from "../input/values.ts";
import type { Tuning } from "../settings/commands.ts";
import { selfCommand, startDetached } from "../system/spawn.ts";
import type { Shared } from "./component.ts";

export async function pressPreset(
  name: string,
  asked: Tuning,
  { controls, settings }: Omit<Shared, "press">,
  show: (reading: Reading) => void,
): Promise<void> {
  const catalogue = new Catalogue(settings.current);
  const preset = catalogue.preset(name);
  if (preset.control === undefined) {
    await startDetached([...selfCommand(), "brt", name]).waitForExit(60_000);
    return;
  }
  const control = catalogue.control(preset.control);
  const tuning = tuningFor(control, settings.current, asked, preset);
  const scale = { exponent: tuning.exponent, keepLit: control.keepLit };
  const { state } = await (await controls.open(control, tuning)).change({ ...tuning, action: preset.action }, scale);
  show(readingOf(control, state, scale));
}
