// Answers "why do I see nothing?".

import { BARRETTE_FILES, targetFor } from "../compat/barrette.ts";
import { type Driver, type Level, percentOf } from "../controls/backend.ts";
import { Catalogue } from "../controls/catalogue.ts";
import { JUST_READ, operate, readingOf } from "../controls/control.ts";
import { DEFAULT_TIMEOUT } from "../controls/execute.ts";
import { patternsOf, prepare } from "../controls/patterns.ts";
import { devicesOf } from "../controls/sysfs.ts";
import { type Backend, openDisplay } from "../display/open.ts";
import { canLoadImages, PIXBUF_PACKAGES } from "../image/load.ts";
import { describeMonitor } from "../overlay/monitors.ts";
import type { Control } from "../settings/commands.ts";
import { filesInUse, OWN_FILES, searchFor } from "../settings/locations.ts";
import { describe } from "../settings/read.ts";
import { loadSettings, type Settings } from "../settings/settings.ts";
import { attempt, OsdError } from "../system/error.ts";
import { checkFifo, hasReader } from "../system/fifo.ts";
import { folderOf, isWritable, linkStatus } from "../system/files.ts";
import { findProgram } from "../system/spawn.ts";
import { PANGO_PACKAGES } from "../text/font.ts";
import { openPangoFont, pangoVersion } from "../text/pango.ts";
import { checkFile } from "./check.ts";
import { CONFIG_FILES } from "./config-files.ts";

export interface Finding {
  /** A `note` is something missing that not everyone needs. */
  state: "ok" | "note" | "problem";
  topic: string;
  text: string;
  fix?: string;
}

const ok = (topic: string, text: string): Finding => ({ state: "ok", topic, text });
const note = (topic: string, text: string, fix?: string): Finding => ({ state: "note", topic, text, fix });
const problem = (topic: string, text: string, fix: string): Finding => ({ state: "problem", topic, text, fix });

const SCRIPTS = [
  ["Chinese and Japanese", "漢字かな", "fonts-noto-cjk"],
  ["Arabic and Hebrew", "عربي עברית", "fonts-noto-core"],
  ["emoji", "🔔🥁", "fonts-noto-color-emoji"],
] as const;

function checkDisplay(backend: Backend | undefined): Finding[] {
  const warnings: Finding[] = [];
  const warn = (text: string): void =>
    void warnings.push(problem("display", text, "turn the extension on in the X server"));
  const display = attempt(() => openDisplay({ backend }, { warn, onChange: () => undefined, onLost: () => undefined }));
  if (display instanceof OsdError) {
    return [
      problem(
        "display",
        display.message,
        "run osd inside your graphical session, with its DISPLAY or WAYLAND_DISPLAY set",
      ),
    ];
  }
  const monitors = display
    .monitors()
    .map((monitor) => ok("monitor", `${monitor.name} ${describeMonitor(monitor).join(" ")}`));
  display.close();
  return [
    ok("display", display.name),
    ...warnings,
    display.composited
      ? ok("compositor", "running, so overlays are translucent and fade")
      : note("compositor", "none, so overlays are solid and do not fade", "start one, such as picom"),
    ...(monitors.length ? monitors : [problem("monitor", "none is connected", "plug one in or turn one on")]),
  ];
}

function checkText(): Finding[] {
  const font = openPangoFont("Sans", 16, 1);
  const images = canLoadImages()
    ? ok("images", "gdk-pixbuf is installed")
    : note("images", "image files cannot be shown", `install ${PIXBUF_PACKAGES}`);
  if (!font)
    return [
      problem("pango", "it is not installed, so text is limited to X core fonts", `install ${PANGO_PACKAGES}`),
      images,
    ];
  const scripts = SCRIPTS.map(([name, sample, fonts]) =>
    font.covers(sample) ? ok("fonts", name) : note("fonts", `none for ${name}`, `install ${fonts}`),
  );
  const latin = font.covers("Az0")
    ? [ok("fonts", "Latin"), ...scripts]
    : [problem("fonts", "none is installed", "install fonts-dejavu-core")];
  return [ok("pango", `version ${pangoVersion()}`), ...latin, images];
}

async function checkControl(control: Control): Promise<Finding> {
  const match = await prepare(patternsOf([], [control])).catch(() => undefined);
  if (!match) return problem(control.name, "a back end has a bad regex", "correct it in the config");
  const result = attempt(() =>
    operate(control, JUST_READ, { match, timeout: DEFAULT_TIMEOUT, debug: () => undefined }),
  );
  if (result instanceof OsdError) {
    // Every desktop has sound; many have no microphone or backlight.
    return control.name === "volume"
      ? problem(
          control.name,
          result.message,
          "start your sound server, and install wireplumber, pulseaudio-utils or alsa-utils",
        )
      : note(control.name, result.message);
  }
  const { level, driver } = result;
  const reads = readingOf(control, level, []).label ?? `${percentOf(level)} %${level.muted ? ", muted" : ""}`;
  return checkPermission(control, driver, level) ?? ok(control.name, `${driver.backend.name} reads ${reads}`);
}

/** A device that we may not write can still be set by a program with rights of its own, so that is tried. */
function checkPermission(control: Control, driver: Driver, level: Level): Finding | undefined {
  const [device] = control.labels ? [] : devicesOf(control);
  if (device === undefined || isWritable(`${device}/brightness`)) return undefined;
  const text = `${device}/brightness cannot be written`;
  const fix = "install brightnessctl, and join the group that owns that file";
  // Asking a coarse back end for the level that it has might change it.
  if (driver.backend.coarse) return note(control.name, `${text}, so ${driver.backend.name} may fail`, fix);
  return attempt(() => driver.set(level.units, level)) instanceof OsdError
    ? problem(control.name, text, fix)
    : undefined;
}

async function checkConfigs(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const file of filesInUse(searchFor(undefined, ...Object.values(CONFIG_FILES)))) {
    const found = await checkFile(file);
    const faults = found.map((each) =>
      each.severity === "warning"
        ? note("config", describe(each))
        : problem("config", each.message, "correct that line"),
    );
    findings.push(...(faults.length ? faults : [ok("config", file)]));
  }
  return findings.length ? findings : [ok("config", "none, so the built-in settings apply")];
}

function checkDelivery(settings: Settings): Finding {
  const result = attempt((): Finding => {
    const { fifo, command: [program] = [] } = targetFor(settings.process);
    const found = linkStatus(fifo);
    if (found) checkFifo(fifo, found);
    if (found && hasReader(fifo)) return ok("fifo", `${fifo} has a reader`);
    if (program !== undefined && !findProgram(program))
      return problem(
        "fifo",
        `its reader, ${program}, is not installed`,
        "install it, or remove [process] from the config",
      );
    if (!found && !isWritable(folderOf(fifo)))
      return problem("fifo", `${fifo} cannot be made`, "choose another fifo_path");
    return ok("fifo", `${fifo} has no reader yet; the first key press starts one`);
  });
  return result instanceof OsdError ? problem("fifo", result.message, "move it out of the way") : result;
}

export async function diagnose(backend: Backend | undefined): Promise<Finding[]> {
  const settings = loadSettings(filesInUse(searchFor(undefined, OWN_FILES, BARRETTE_FILES)), []);
  const controls = await Promise.all(new Catalogue(settings).controls().map(checkControl));
  return [...checkDisplay(backend), ...checkText(), ...controls, ...(await checkConfigs()), checkDelivery(settings)];
}
