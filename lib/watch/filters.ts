// Decides which states of a control get a card. No filter passes the first state, which is the one at start-up.
import type { Level } from "../controls/controls.ts";
import { readingOf } from "../controls/reading.ts";
import type { Reading } from "../input/values.ts";
import type { KeySettings } from "../settings/read-keys.ts";
import { OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { type BatteryAlert, BatteryAlerts } from "./battery-alerts.ts";

export interface LevelChange extends Level {
  /** The default device is another one, which the reading names. */
  switched?: boolean;
  alert?: BatteryAlert;
}

export interface Filter {
  push(level: Level | OsdError): void;
  stop?: Cancel;
}

type Emit = (change: LevelChange) => void;

/** A player may report a track by its file's name first, and by its tags a moment later. */
const TRACK_SETTLE_MS = 250;
const MAX_PLAYERS = 32;

const BATTERY_CARDS: Record<BatteryAlert, { label?: string; style?: string }> = {
  plugged: { label: "Charger connected" },
  unplugged: { label: "On battery" },
  low: { label: "Battery low", style: "battery_warning" },
  critical: { label: "Battery critical", style: "battery_critical" },
  recovered: {},
};

const sameReading = (a: Reading, b: Reading): boolean =>
  a.value === b.value && a.alternate === b.alternate && a.label === b.label && `${a.names}` === `${b.names}`;

function changeBetween(before: Level, level: Level, reportsOutput: boolean): LevelChange | undefined {
  const { control, state } = level;
  if (state.choice?.incidental) return undefined;
  const [now, then] = [state.device, before.state.device];
  const isLevel = level.reading.value !== undefined;
  if (reportsOutput && isLevel && now && then && (now.name !== then.name || now.description !== then.description)) {
    const { label } = readingOf(control, state, { naming: true });
    return control.name === "volume" ? { ...level, reading: { ...level.reading, label }, switched: true } : undefined;
  }
  // A new scale in the settings moves no level.
  const moved = JSON.stringify(state) !== JSON.stringify(before.state) && !sameReading(level.reading, before.reading);
  return moved ? level : undefined;
}

/**
 * Passes each change of what the card says, and of a battery only its alerts. With `reportsOutput`, a new sound output
 * gets a card, and another control's new device gets none.
 */
export function levelFilter(emit: Emit, settings: () => KeySettings, reportsOutput: boolean): Filter {
  const alerts = new BatteryAlerts();
  let last: Level | undefined;

  function batteryChange(level: Level, alert: BatteryAlert | undefined): LevelChange | undefined {
    if (!alert) return undefined;
    const { label, style } = BATTERY_CARDS[alert];
    return { ...level, alert, reading: { ...readingOf(level.control, level.state, { style }), label } };
  }

  return {
    push(level) {
      if (level instanceof OsdError) return;
      const { charge } = level.state;
      const change = charge
        ? batteryChange(level, alerts.next(charge, settings()))
        : last && changeBetween(last, level, reportsOutput);
      last = level;
      if (change) emit(change);
    },
  };
}

/** Passes each track once, when it is playing. Pausing and resuming pass nothing. */
export function songFilter(emit: Emit): Filter {
  /** By player, so that going back to one that played all along passes nothing either. */
  const announced = new Map<string | undefined, string>();
  let started = false;
  let cancel: Cancel | undefined;

  function remember(player: string | undefined, song: string): void {
    announced.delete(player);
    announced.set(player, song);
    if (announced.size > MAX_PLAYERS) announced.delete(announced.keys().next().value);
  }

  return {
    push(level) {
      const first = !started;
      started = true;
      cancel?.();
      if (level instanceof OsdError) return;
      const { track, device } = level.state;
      const song = track?.words.join("\n").trim() ?? "";
      if (first) remember(device?.name, song);
      if (track?.status !== "playing" || !song || announced.get(device?.name) === song) return;
      cancel = after(TRACK_SETTLE_MS, () => {
        remember(device?.name, song);
        emit({ ...level, reading: readingOf(level.control, level.state, { icon: level.control.icon }) });
      });
    },
    stop: () => cancel?.(),
  };
}
