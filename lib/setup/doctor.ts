// Answers "why do I see nothing?".

import type { DisplayProtocol } from "../display/open.ts";
import { canLoadImages, PIXBUF_PACKAGES } from "../image/load.ts";
import { themeIconFile } from "../image/theme.ts";
import { filesInUse, searchFor } from "../settings/locations.ts";
import { describe, isFault } from "../settings/read.ts";
import { loadSettings } from "../settings/settings.ts";
import { PANGO_PACKAGES } from "../text/font.ts";
import { openPangoFont, pangoVersion } from "../text/pango.ts";
import { checkFile } from "./check.ts";
import { configFiles, presetFiles } from "./config-files.ts";
import { checkDaemon } from "./doctor-daemon.ts";
import { checkDisplay } from "./doctor-desktop.ts";
import { checkControls, checkDelivery } from "./doctor-keys.ts";
import { checkNotifications } from "./doctor-notifier.ts";
import { checkPanel } from "./doctor-panel.ts";
import { type Finding, note, ok, problem } from "./finding.ts";

const SCRIPTS = [
  ["Chinese and Japanese", "漢字かな", "fonts-noto-cjk"],
  ["Arabic and Hebrew", "عربي עברית", "fonts-noto-core"],
  ["emoji", "🔔🥁", "fonts-noto-color-emoji"],
] as const;

function checkText(): Finding[] {
  const font = openPangoFont("Sans", 16, 1);
  const images = canLoadImages()
    ? ok("images", "gdk-pixbuf is installed")
    : note("images", "image files cannot be shown", `install ${PIXBUF_PACKAGES}`);
  if (!font)
    return [problem("pango", "not installed, so text has only X core fonts", `install ${PANGO_PACKAGES}`), images];
  const scripts = SCRIPTS.map(([name, sample, fonts]) =>
    font.covers(sample) ? ok("fonts", name) : note("fonts", `none for ${name}`, `install ${fonts}`),
  );
  const latin = font.covers("Az0")
    ? [ok("fonts", "Latin"), ...scripts]
    : [problem("fonts", "none is installed", "install fonts-dejavu-core")];
  return [ok("pango", `version ${pangoVersion()}`), ...latin, images];
}

/** Every theme has a folder. */
function checkIcons(): Finding {
  const theme = /^(.*\/icons\/[^/]+)\//.exec(themeIconFile("folder", 32) ?? "")?.[1];
  return theme ? ok("icons", theme) : note("icons", "no theme, so only ours show", "install adwaita-icon-theme");
}

async function checkConfigs(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const file of filesInUse(searchFor(undefined, ...Object.values(await configFiles())))) {
    const found = await checkFile(file);
    const faults = found.map((each) =>
      isFault(each)
        ? problem("config", each.message, each.fix ?? "correct that line")
        : note("config", describe({ ...each, fix: undefined }), each.fix),
    );
    findings.push(...(faults.length ? faults : [ok("config", file)]));
  }
  return findings.length ? findings : [ok("config", "none, so the built-in settings apply")];
}

export async function diagnose(backend: DisplayProtocol | undefined): Promise<Finding[]> {
  const settings = loadSettings(filesInUse(searchFor(undefined, ...(await presetFiles()))), []);
  const controls = await checkControls(settings);
  return [
    ...(await checkDisplay(backend)),
    ...checkText(),
    checkIcons(),
    ...controls,
    await checkNotifications(),
    ...(await checkConfigs()),
    ...(await checkPanel()),
    ...(await checkDaemon()),
    await checkDelivery(settings),
  ];
}
