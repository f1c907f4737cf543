// Which options mean something to which preset.
import type { Backend } from "../controls/backend.ts";
import { familyOf } from "../controls/operate.ts";
import { isPlayer, takesPlayer } from "../controls/tuning.ts";
import type { ControlSettings, Preset, Tuning } from "../settings/commands.ts";
import { OsdError } from "../system/error.ts";

/** `--step` and `--limit` are not here: scripts have always been free to give them to any preset. */
const CHECKED = ["unmute", "min", "exponent", "device", "to", "player", "ignorePlayer"] as const;

function objection(
  option: (typeof CHECKED)[number],
  { action }: Preset,
  control: ControlSettings,
  backends: readonly Backend[],
): string | false {
  if (option === "player" || option === "ignorePlayer") return !takesPlayer(control) && "it works no media player";
  if (option === "device" && takesPlayer(control)) return "it works a media player, which --player names";
  if (isPlayer(control)) return "it works a media player";
  if (option === "device") {
    if (familyOf(action) === "device") return "it chooses the device itself";
    return backends.length === 0 && `no back end of ${control.name} can be told a device`;
  }
  if (option === "exponent") return control.labels !== undefined && "it shows no level";
  if (option === "to") return action !== "set" && "it sets no exact level";
  if (option === "min") return !["up", "down", "set", "cycle"].includes(action) && "it moves no level";
  if (!backends.some((backend) => backend.setMuted)) return `${control.name} cannot be muted`;
  return action !== "up" && action !== "set" && "only raising or setting a level unmutes it";
}

export function refuseIdleOptions(
  options: Tuning,
  preset: Preset,
  control?: ControlSettings,
  backends: readonly Backend[] = [],
): void {
  for (const option of CHECKED) {
    if (options[option] === undefined) continue;
    const reason = control ? objection(option, preset, control, backends) : "it runs a command of its own";
    const flag = option === "ignorePlayer" ? "ignore-player" : option;
    if (reason) throw new OsdError("argument", `--${flag} does not apply to ${preset.name}: ${reason}`);
  }
}
