// What `osd brt` can list.
import { Catalogue } from "../../lib/controls/catalogue.ts";
import { withControls } from "../../lib/controls/controls.ts";
import { takesPlayer } from "../../lib/controls/tuning.ts";
import { closestWord } from "../../lib/input/suggest.ts";
import { loadPressConfig } from "../../lib/press/config.ts";
import type { PressSettings } from "../../lib/settings/commands.ts";
import { attemptAsync, OsdError } from "../../lib/system/error.ts";
import { printList } from "./output.ts";

export function listPresets(settings: PressSettings, namesOnly: boolean | undefined): void {
  const presets = new Catalogue(settings).presets();
  printList(
    presets.map((each) => [each.name, each.file, each.description ?? [each.command, ...each.args].join(" ")]),
    namesOnly,
  );
}

/** Players are listed only when their control is named, and so is the balance, whose devices are those of the volume. */
export async function listDevices(
  settings: PressSettings,
  name: string | undefined,
  namesOnly: boolean | undefined,
): Promise<void> {
  const catalogue = new Catalogue(settings);
  const controls =
    name === undefined
      ? catalogue.controls().filter((each) => !takesPlayer(each) && each.name !== "balance")
      : [catalogue.control(name)];
  const rows: string[][] = [];
  await withControls(async (opened) => {
    for (const control of controls) {
      for (const backend of (await opened.open(control)).backends) {
        const devices = await attemptAsync(() => backend.devices?.() ?? []);
        for (const { name, description } of devices instanceof OsdError ? [] : devices)
          rows.push([name, control.name, description === name ? "" : description]);
      }
    }
  });
  printList(rows, namesOnly);
}

/** For `osd volume_up`, which leaves out the command. */
export async function presetHint(word: string): Promise<string> {
  const names = new Catalogue((await loadPressConfig(undefined)).settings).presets().map(({ name }) => name);
  const meant = names.includes(word) ? word : closestWord(word, names);
  return meant === undefined ? "" : `; did you mean "osd brt ${meant}"?`;
}
