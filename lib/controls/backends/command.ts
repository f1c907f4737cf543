// A level that other programs read and set.
import { findLights } from "../../desktop/lights.ts";
import { baseName } from "../../system/files.ts";
import { awaitChange, type Backend, FinalError, noDevice, type Open, type State } from "../backend.ts";
import { execute, failureOf, PLAIN_LOCALE, type ProgramResult, succeeded } from "../execute.ts";
import { lightNamed } from "../light-names.ts";
import { numberIn } from "../patterns.ts";

/** A coarse back end that has not moved most often needs a larger step, so its change is awaited for less time. */
const COARSE_LATE_MS = 300;

export const open: Open = (settings, context): Backend => {
  const { name, get = [], regex, full, getMuted, muted, set, shift, toggle, coarse, lights, probe, absent } = settings;
  const { ignoresMute } = settings;
  let device: string | undefined;
  /** Only the first of a press's tries is waited for. */
  let waited = false;
  /** False while the probe says that muting would not silence the device. */
  let mutes = true;

  function findDevice(): string | undefined {
    if (lights === undefined) return context.device ?? settings.defaultDevice;
    const light = context.device === undefined ? findLights(lights)[0] : lightNamed(context.device, lights);
    return light === undefined ? settings.defaultDevice : baseName(light);
  }

  /** With no device to name, the words that would name one are left out. */
  function run(argv: readonly string[], values: Record<string, string | number> = {}): Promise<ProgramResult> {
    const words = argv
      .filter((word) => !word.includes("{device}") || device !== undefined)
      .map((word) =>
        word.replace(/\{(\w+)\}/g, (typed: string, key: string) => {
          return `${key === "device" ? device : Object.hasOwn(values, key) ? values[key] : typed}`;
        }),
      );
    return execute(words, context, PLAIN_LOCALE);
  }

  async function readLevel(): Promise<State> {
    // The output decides, not the exit status: pamixer's varies by version, and light exits 0 with "0.00" and no device.
    const output = await run(get);
    const matches = regex ? context.match(regex, output.stdout) : [[output.stdout]];
    const channels = matches.flatMap(([first]) => numberIn(first) ?? []);
    const highest = Math.max(...channels);
    if (channels.length === 0 || (highest === 0 && output.errorLine && !muted)) throw failureOf(output);
    const max = numberIn(matches[0]?.[1]);
    const chosen = lights === undefined ? context.device : device;
    return {
      units: max ? highest : Number(((highest * 100) / full).toFixed(4)),
      full: max || 100,
      muted:
        mutes &&
        muted !== undefined &&
        context.match(muted, (getMuted ? await run(getMuted) : output).stdout).length > 0,
      channels,
      device: chosen === undefined ? undefined : { name: chosen, description: chosen },
    };
  }

  async function setLevel(argv: readonly string[], units: number, from: State): Promise<State> {
    const percent = (amount: number): number => Math.round((amount * 100) / from.full);
    const uneven = new Set(from.channels).size > 1;
    const amount = percent(Math.abs(units - from.units));
    succeeded(
      await run((uneven && shift) || argv, {
        raw: units,
        value: percent(units),
        amount,
        sign: units < from.units ? "-" : "+",
      }),
    );
    const timeout = !coarse ? undefined : waited ? 0 : COARSE_LATE_MS;
    waited = true;
    return awaitChange(readLevel, from, timeout);
  }

  return {
    name,
    coarse,
    devices: get.some((word) => word.includes("{device}")) ? async () => [] : undefined,
    async read() {
      device = findDevice();
      waited = false;
      mutes = true;
      const state = await readLevel();
      const described = probe && (absent || ignoresMute) ? (await run(probe)).stdout : "";
      if (probe && absent && context.match(absent, described).length) throw noDevice(context);
      mutes = !(probe && ignoresMute && context.match(ignoresMute, described).length);
      return mutes ? state : { ...state, muted: false };
    },
    set: set && ((units, from) => setLevel(set, units, from)),
    setMuted:
      toggle &&
      (async (_muted, from) => {
        if (!mutes) throw new FinalError("command", "Not muted: the default device ignores its mute");
        succeeded(await run(toggle));
        return awaitChange(readLevel, from, muted ? undefined : 0);
      }),
  };
};
