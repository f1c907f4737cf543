// Finds the icon theme that the user chose. Each desktop stores it in a different place.
import { dconfString } from "../formats/dconf.ts";
import { configHomes, env } from "../system/paths.ts";
import { bytesOf, sectionsOf, textOf, valueIn } from "./desktop-files.ts";

interface Source {
  /** Under a config folder. */
  file: string;
  read(path: string): string | undefined;
  /** The desktops on which this source comes first. */
  desktops?: RegExp;
}

const setting = (section: string, key: string) => (path: string) => valueIn(sectionsOf(textOf(path)).get(section), key);
const dconf = (folder: string) => (path: string) => dconfString(bytesOf(path), `/org/${folder}/interface/icon-theme`);
const xfconf = (path: string) => /name="IconThemeName"[^<>]*value="([^"]+)"/.exec(textOf(path))?.[1];

const SOURCES: readonly Source[] = [
  { file: "gtk-3.0/settings.ini", read: setting("Settings", "gtk-icon-theme-name") },
  { file: "gtk-4.0/settings.ini", read: setting("Settings", "gtk-icon-theme-name") },
  { file: "xsettingsd/xsettingsd.conf", read: setting("", "Net/IconThemeName") },
  { file: "kdeglobals", read: setting("Icons", "Theme"), desktops: /kde/i },
  { file: "kdedefaults/kdeglobals", read: setting("Icons", "Theme"), desktops: /kde/i },
  { file: "lxqt/lxqt.conf", read: setting("General", "icon_theme"), desktops: /lxqt/i },
  { file: "xfce4/xfconf/xfce-perchannel-xml/xsettings.xml", read: xfconf, desktops: /xfce/i },
  { file: "dconf/user", read: dconf("cinnamon/desktop"), desktops: /cinnamon/i },
  { file: "dconf/user", read: dconf("mate/desktop"), desktops: /mate/i },
  // On Wayland, GTK programs follow this whatever the desktop is.
  { file: "dconf/user", read: dconf("gnome/desktop"), desktops: /gnome|unity|pantheon|wayland/i },
  { file: "qt6ct/qt6ct.conf", read: setting("Appearance", "icon_theme") },
  { file: "qt5ct/qt5ct.conf", read: setting("Appearance", "icon_theme") },
];

/** The themes that the user's settings name, best first, and then the system's. Files are read lazily. */
export function* chosenThemes(): Generator<string | undefined> {
  yield env("OSD_ICON_THEME");
  const desktop = `${env("XDG_CURRENT_DESKTOP")} ${env("WAYLAND_DISPLAY") && "wayland"}`;
  const rank = ({ desktops }: Source): number => (desktops?.test(desktop) ? 0 : 1);
  const sources = SOURCES.toSorted((a, b) => rank(a) - rank(b));
  for (const { file, read } of sources) for (const folder of configHomes()) yield read(`${folder}/${file}`);
  yield setting("", "gtk-icon-theme-name")(`${env("HOME")}/.gtkrc-2.0`);
  const system = [...(env("XDG_CONFIG_DIRS") ?? "/etc/xdg").split(":"), "/etc"];
  for (const { file, read } of sources) for (const folder of system) yield read(`${folder}/${file}`);
  yield* /kde/i.test(desktop) ? ["breeze", "Adwaita"] : ["Adwaita", "breeze"];
}
