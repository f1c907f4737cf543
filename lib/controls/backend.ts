import type { Backend } from "../settings/commands.ts";
import { OsdError } from "../system/error.ts";
import { execute, failureOf, type Output, PLAIN_LOCALE, type Runner, succeeded } from "./execute.ts";
import { type Match, numberIn } from "./patterns.ts";
import { findDevice, readDevice, writeDevice } from "./sysfs.ts";

export interface Level {
  /** In the back end's own steps: raw units where it has them, else per cent. */
  units: number;
  /** The units that make 100 %. */
  full: number;
  muted: boolean;
  /** The channels are not all at this level. */
  uneven: boolean;
}

export interface Tools extends Runner {
  match: Match;
}

/** Anything above nothing shows as at least 1. */
export const percentOf = ({ units, full }: Level): number =>
  Math.max(units > 0 ? 1 : 0, Math.round((units * 100) / full));

/** One back end at work. Each method throws if it fails. */
export class Driver {
  readonly backend: Backend;
  private readonly tools: Tools;

  constructor(backend: Backend, tools: Tools) {
    this.backend = backend;
    this.tools = tools;
  }

  read(): Level {
    const { sysfs, get, regex, full, getMuted, muted } = this.backend;
    if (sysfs !== undefined) {
      const { raw, max } = readDevice(findDevice(sysfs));
      return { units: raw, full: max, muted: false, uneven: false };
    }
    // What it prints decides, not its status: pamixer's varies by version, and light exits 0 with "0.00" and no device.
    const output = this.run(get, "read");
    const matches = regex ? this.tools.match(regex, output.stdout) : [[output.stdout]];
    const channels = matches.flatMap(([first]) => numberIn(first) ?? []);
    const highest = Math.max(...channels);
    if (channels.length === 0 || (highest === 0 && output.complaint && !muted)) throw failureOf(output);
    const max = numberIn(matches[0]?.[1]);
    return {
      units: max ? highest : Number(((highest * 100) / full).toFixed(4)),
      full: max || 100,
      muted:
        muted !== undefined &&
        this.tools.match(muted, (getMuted ? this.run(getMuted, "read") : output).stdout).length > 0,
      uneven: channels.some((channel) => channel !== highest),
    };
  }

  set(units: number, from: Level): void {
    const { sysfs, set, shift } = this.backend;
    if (sysfs !== undefined) {
      writeDevice(findDevice(sysfs), units);
      return;
    }
    const percent = (amount: number): number => Math.round((amount * 100) / from.full);
    const values: Record<string, string | number> = {
      raw: units,
      value: percent(units),
      amount: percent(Math.abs(units - from.units)),
      sign: units < from.units ? "-" : "+",
    };
    const fill = (word: string): string =>
      word.replace(/\{(raw|value|amount|sign)\}/g, (_: string, key: string) => `${values[key]}`);
    succeeded(this.run(((from.uneven && shift) || set)?.map(fill), "set"));
  }

  toggle(): void {
    succeeded(this.run(this.backend.toggle, "mute"));
  }

  private run(argv: readonly string[] | undefined, verb: string): Output {
    if (!argv) throw new OsdError("command", `${this.backend.name} cannot ${verb} it`);
    return execute(argv, this.tools, PLAIN_LOCALE);
  }
}
