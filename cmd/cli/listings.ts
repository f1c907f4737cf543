// What `osd brt` can list.
import { Catalogue } from "../../lib/controls/catalogue.ts";
import { prepareControls } from "../../lib/controls/open.ts";
import { isPlayer } from "../../lib/controls/tuning.ts";
import type { PressSettings } from "../../lib/settings/commands.ts";
import { attempt, OsdError } from "../../lib/system/error.ts";
import { printList } from "./output.ts";

export function listPresets(settings: PressSettings, namesOnly: boolean | undefined): void {
  const presets = new Catalogue(settings).presets();
  printList(
    presets.map((each) => [each.name, each.file, each.description ?? [each.command, ...each.args].join(" ")]),
    namesOnly,
  );
}

/** Players are listed only when their control is named. */
export async function listDevices(
  settings: PressSettings,
  name: string | undefined,
  namesOnly: boolean | undefined,
): Promise<void> {
  const catalogue = new Catalogue(settings);
  const controls =
    name === undefined ? catalogue.controls().filter((each) => !isPlayer(each)) : [catalogue.control(name)];
  const { open } = await prepareControls(controls);
  const rows = controls.flatMap((control) =>
    open(control).flatMap((backend) => {
      const devices = attempt(() => backend.devices?.() ?? []);
      if (devices instanceof OsdError) return [];
      return devices.map(({ name, description }) => [name, control.name, description === name ? "" : description]);
    }),
  );
  printList(rows, namesOnly);
}
