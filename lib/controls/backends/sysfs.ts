// A backlight or an LED, by its files, and set through logind where those are root's.
import { BACKLIGHTS, findLights, readLight, screenLights } from "../../desktop/lights.ts";
import { setThroughLogind } from "../../desktop/logind.ts";
import { attribute } from "../../desktop/sysfs.ts";
import { close, O_RDONLY, open as openFile } from "../../system/descriptors.ts";
import { attempt, attemptAsync, OsdError } from "../../system/error.ts";
import { baseName, folderOf, isWritable, status, writeInPlace } from "../../system/files.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { onUevent } from "../../system/uevents.ts";
import { watchFiles } from "../../system/watch.ts";
import { type Backend, FinalError, isDeviceWord, type Open, type State } from "../backend.ts";
import { asDevice, lightNamed } from "../light-names.ts";

/** A write is several events; they are read as one. */
const SETTLE_MS = 2;
const LOCK_POLL_MS = 250;
/** The firmware's own keys are announced on these, the first for a screen and the second for a keyboard. */
const [ACTUAL, HARDWARE] = ["actual_brightness", "brightness_hw_changed"];

const orNone = (found: string[] | OsdError): string[] => (found instanceof OsdError ? [] : found);

/** A keyboard that is plugged in again has a new folder of the old name. */
const identityOf = (lights: readonly string[]): string =>
  lights.map((light) => `${light}:${status(light)?.identity}`).join();

export const open: Open = ({ name, subject }, { device, control }): Backend => {
  const find = (): string[] | OsdError =>
    attempt(() => (device === undefined || isDeviceWord(device) ? findLights(subject) : [lightNamed(device, subject)]));
  let found: string[] | OsdError = [];
  const lights = (): string[] => orNone(found);
  /** While it is followed: moves the watches to the lights that there are now. */
  let updateWatch: (() => void) | undefined;
  /** What the firmware last announced, while `brightness` still says what it said then. */
  let announced: { raw: number; over: number } | undefined;

  async function read(): Promise<State> {
    found = find();
    updateWatch?.();
    const [light, ...rest] = lights();
    if (light === undefined)
      throw found instanceof OsdError ? found : new OsdError("command", `sysfs has no ${subject}`);
    const { raw, max } = readLight(light);
    if (announced?.over !== raw) announced = undefined;
    // Each keyboard has its own lock lights, and some never light theirs.
    const others = control.labels ? rest.map((each) => Number(attribute(each, "brightness")) || 0) : [];
    return { units: Math.max(announced?.raw ?? raw, ...others), full: max, muted: false, device: asDevice(light) };
  }

  async function set(units: number, from: State): Promise<State> {
    const [light] = lights();
    const file = `${light}/brightness`;
    if (!status(file)) throw new FinalError("command", `${baseName(light ?? "")} has gone`);
    if (isWritable(file)) writeInPlace(file, `${units}\n`);
    else {
      const refused = await attemptAsync(() => setThroughLogind(light ?? "", units));
      if (refused instanceof OsdError)
        throw new OsdError("command", `${file} cannot be written, and logind failed: ${refused.message}`);
    }
    announced = undefined;
    return { ...from, units };
  }

  /** The kernel sends no event for a lock key's light, and renames it when its keyboard is plugged in again. */
  function pollLock(onChange: () => void): Cancel {
    let last: string | undefined;
    let stop: Cancel;
    const poll = (): void => {
      stop = after(LOCK_POLL_MS, poll);
      const before = last;
      last = `${orNone(find()).map((each) => attribute(each, "brightness"))}`;
      if (last !== before) onChange();
    };
    stop = after(LOCK_POLL_MS, poll);
    return () => stop();
  }

  function watchLights(onChange: () => void): Cancel {
    const [light] = lights();
    if (light === undefined) return () => undefined;
    const onFirmwareChange = (): void => {
      const [raw = -1, over = -1] = [HARDWARE, "brightness"].map((file) => Number(attribute(light, file) || -1));
      announced = raw >= 0 ? { raw, over } : undefined;
      onChange();
    };
    // The kernel announces a change only on a file that it has in memory.
    const held = [ACTUAL, HARDWARE].map((file) => openFile(`${light}/${file}`, O_RDONLY)).filter((fd) => fd >= 0);
    const stops = [
      watchFiles([...lights().map((each) => `${each}/brightness`), `${light}/${ACTUAL}`], "write", onChange),
      watchFiles([`${light}/${HARDWARE}`], "write", onFirmwareChange),
    ];
    return () => {
      for (const stop of stops) stop();
      for (const fd of held) close(fd);
    };
  }

  function follow(onChange: () => void): Cancel | undefined {
    found = find();
    if (lights().length === 0) return undefined;
    if (control.labels) return pollLock(onChange);
    let cancelSettle: Cancel | undefined;
    const settle = (): void => {
      cancelSettle?.();
      cancelSettle = after(SETTLE_MS, onChange);
    };
    let watched = identityOf(lights());
    let stopWatching = watchLights(settle);
    updateWatch = () => {
      const now = identityOf(lights());
      if (now === watched) return;
      stopWatching();
      [watched, announced] = [now, undefined];
      stopWatching = watchLights(settle);
    };
    const stopUevents = onUevent(baseName(folderOf(subject)), settle);
    return () => {
      updateWatch = undefined;
      for (const stop of [stopWatching, stopUevents, cancelSettle]) stop?.();
    };
  }

  return {
    name,
    devices: async () => findLights(subject).map(asDevice),
    allDevices: async () => (subject === BACKLIGHTS ? screenLights() : findLights(subject)).map(baseName),
    read,
    set,
    follow,
  };
};
