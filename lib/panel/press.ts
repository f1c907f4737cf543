// A click on a control does what a key press does, and starts no process.
import { checkAnswer } from "../client/client.ts";
import { pressThroughDaemon } from "../client/press.ts";
import type { Host } from "../host/service.ts";
import type { Reading } from "../input/values.ts";
import { loadPressConfig } from "../press/config.ts";
import { findPreset, type PressContext, preparePress } from "../press/press.ts";
import { errorReading, isForUsersBar, targetFor, withTarget } from "../press/target.ts";
import { sendToUsersBar } from "../press/users-bar.ts";
import type { Tuning } from "../settings/commands.ts";
import { attemptAsync, OsdError } from "../system/error.ts";

export async function pressHere(
  preset: string,
  context: Omit<PressContext, "began" | "debug">,
  show: (reading: Reading) => void | Promise<void>,
): Promise<void> {
  const press = await preparePress(findPreset(preset, context.config), {
    ...context,
    began: Date.now(),
    debug: () => undefined,
  });
  await press({ identity: "panel", show });
}

async function pressWithOwnCard(host: Host, preset: string, tuning: Tuning): Promise<void> {
  const config = await loadPressConfig(host.config);
  const target = targetFor(config.settings.process);
  const show = (reading: Reading): void | Promise<void> =>
    isForUsersBar(reading, target) ? sendToUsersBar(reading, target) : host.card.show(reading);
  const { controls, shown } = host;
  const failure = await attemptAsync(() =>
    withTarget(target, () => pressHere(preset, { config, controls, shown, tuning }, show)),
  );
  if (!(failure instanceof OsdError)) return;
  host.card.show(errorReading(failure));
  throw failure;
}

/** A daemon that runs makes the press, so that the desktop has one card. Otherwise the panel shows its own. */
export async function pressForPanel(host: Host, preset: string, tuning: Tuning): Promise<void> {
  const options = Object.entries(tuning).filter(([, value]) => value !== undefined);
  const words = [preset, ...options.map(([name, value]) => `--${name}=${value}`)];
  if (host.press) return host.press(words);
  if (checkAnswer(await pressThroughDaemon(words, host.warn)).local) await pressWithOwnCard(host, preset, tuning);
}
