// Wall-clock time: timers that follow it, and formatting in the user's locale and zone.
import { close, O_CLOEXEC, O_NONBLOCK, read } from "./descriptors.ts";
import { cString, libc, systemError } from "./ffi.ts";
import { lazy } from "./lazy.ts";
import { type Cancel, onReadable } from "./loop.ts";
import { env } from "./paths.ts";

const c = lazy(() =>
  libc({
    timerfd_create: ["int", "int", "int"],
    timerfd_settime: ["int", "int", "int", "buffer", "long"],
    localtime_r: ["long", "buffer", "buffer"],
    wcsftime_l: ["long", "buffer", "long", "buffer", "buffer", "long"],
    newlocale: ["long", "int", "buffer", "long"],
    setenv: ["int", "buffer", "buffer", "int"],
    tzset: ["void"],
  }),
);

const CLOCK_REALTIME = 0;
const ABSOLUTE_AND_CANCELLED_BY_A_JUMP = 1 | 2;
const LC_TIME_MASK = 1 << 2;
const MAX_TIME_CHARACTERS = 1024;

/**
 * Calls back at each multiple of `period` ms, and at once when the machine resumes or the time is set. The loop's own
 * timers stand still while the machine sleeps.
 */
export function onTick(period: number, callback: () => void): Cancel {
  const fd = c().timerfd_create(CLOCK_REALTIME, O_CLOEXEC | O_NONBLOCK);
  if (fd < 0) throw systemError("file", "cannot make a timer");
  const arm = (): void => {
    const due = (Math.floor(Date.now() / period) + 1) * period;
    const timerSpec = BigUint64Array.from([0, 0, Math.floor(due / 1000), (due % 1000) * 1e6], BigInt);
    c().timerfd_settime(fd, ABSOLUTE_AND_CANCELLED_BY_A_JUMP, timerSpec, 0);
  };
  arm();
  const stop = onReadable(fd, () => {
    read(fd, new Uint8Array(8));
    arm();
    callback();
  });
  return () => {
    stop();
    close(fd);
  };
}

/** The file that holds the local zone, unless `TZ` names one that cannot change. */
export function zoneFile(): string | undefined {
  const zone = env("TZ")?.replace(/^:/, "") ?? "/etc/localtime";
  return zone.startsWith("/") ? zone : undefined;
}

export function reloadZone(): void {
  const zone = env("TZ");
  // While TZ is set, libc reads its file again only after the variable has changed.
  for (const value of zone === undefined ? [] : ["UTC0", zone]) {
    c().setenv(cString("TZ"), cString(value), 1);
    c().tzset();
  }
  c().tzset();
}

const locale = lazy(() => c().newlocale(LC_TIME_MASK, cString(""), 0) || c().newlocale(LC_TIME_MASK, cString("C"), 0));

/** strftime, in wide characters so that the locale's encoding does not matter. */
export function formatTime(format: string, milliseconds: number): string {
  const fields = new Uint8Array(64);
  c().localtime_r(BigUint64Array.of(BigInt(Math.floor(milliseconds / 1000))), fields);
  const wide = Uint32Array.from(`${format}\0`, (character) => character.codePointAt(0) ?? 0);
  const out = new Uint32Array(MAX_TIME_CHARACTERS);
  return String.fromCodePoint(...out.subarray(0, c().wcsftime_l(out, out.length, wide, fields, locale())));
}
