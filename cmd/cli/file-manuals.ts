// What the section 5 man pages say. Every key comes from the declaration that its reader uses.
import { COMMON_KEYS, PLAIN } from "../../lib/panel/component-settings.ts";
import { type AnyKind, CONTROL_KIND, KINDS } from "../../lib/panel/kinds.ts";
import { BARE, readTopLevel } from "../../lib/panel/settings.ts";
import { DARK_COLORS } from "../../lib/render/theme-colors.ts";
import { NO_PROCESS } from "../../lib/settings/commands.ts";
import { type KeyEntry, listKeys } from "../../lib/settings/reference.ts";
import { FILE_KEYS, NO_SETTINGS } from "../../lib/settings/settings.ts";
import { styleKeys } from "../../lib/settings/style.ts";
import { THEME_FILE_KEYS } from "../../lib/settings/theme-formats.ts";
import { PLAIN_STYLE } from "../../lib/widgets/bar-style.ts";

export interface FileSection {
  title: string;
  text?: string;
  example?: string[];
  keys?: KeyEntry[];
}

export interface FileManual {
  name: string;
  summary: string;
  sections: FileSection[];
}

const SPELLING =
  "Keys match in any letter case, with or without _ and -. In a key's path, N is a list's index, from 0.";

function configManual(): FileManual {
  const all = listKeys({ keys: FILE_KEYS, defaults: { ...NO_SETTINGS, process: NO_PROCESS } });
  const bySection = Map.groupBy(all, ({ path }) => {
    const [first] = path.split(".");
    return all.some((other) => other.path.startsWith(`${first}.`)) ? `${first}` : "top-level keys";
  });
  return {
    name: "osd",
    summary: "the settings of osd",
    sections: [
      {
        title: "description",
        text: `The config is ~/.config/osd/config.toml, or config.cfg in libconfig format. No file is needed, and a
          running osd follows each save. ${SPELLING} A key whose entry gives no default is not set.`,
        example: ['theme = "light"', 'anchor = "top"', "", "[default]", 'inherit = "card"', "number = false"],
      },
      ...[...bySection].map(([title, keys]) => ({ title, keys })),
      {
        title: "styles",
        text: `Any other table is a style, and the card uses the one named default if there is one. The defaults below
          are xob's, and apply to a style with no inherit. Lengths are pixels.`,
        keys: listKeys({ ...styleKeys.info, defaults: PLAIN_STYLE }),
      },
      {
        title: "theme files",
        text: `A theme is a file of these keys, best kept as ~/.config/osd/themes/NAME.toml. A base16 scheme or pywal's
          colors.json also works as it is.`,
        keys: listKeys({ keys: THEME_FILE_KEYS }),
      },
      {
        title: "colours",
        text: `A colour is an X11 name, #rrggbb, #rrggbbaa, rgb:r/g/b, xrdb:RESOURCE, xrdb:RESOURCE:FALLBACK or
          theme:NAME. The theme's names are ${Object.keys(DARK_COLORS).join(", ")}.`,
      },
    ],
  };
}

function componentSections(): FileSection[] {
  const namesByKind = Map.groupBy(Object.keys(KINDS), (name) => KINDS[name] as AnyKind);
  return [...namesByKind.set(CONTROL_KIND, ["a control's name"])].map(([kind, names]) => ({
    title: `component: ${names.join(" or ")}`,
    text: `${kind.help.replace(/\.$/, "")}.`,
    keys: listKeys(kind),
  }));
}

const isNotComponentKey = ({ path }: KeyEntry): boolean => !path.startsWith("defaults.");

function panelManual(): FileManual {
  return {
    name: "osd-panel",
    summary: "the file that lays out osd's panel",
    sections: [
      {
        title: "description",
        text: `The panel's file is ~/.config/osd/panel.yml. It may also be TOML, JSON or libconfig, and a running panel
          follows each save. With no file there is a built-in panel, which osd panel --print writes out. ${SPELLING}`,
        example: [
          "position: top",
          "left: [{ name: workspaces }]",
          "right: [{ name: volume, track: 48 }, { name: clock }]",
        ],
      },
      { title: "top-level keys", keys: listKeys({ ...readTopLevel.info, defaults: BARE }).filter(isNotComponentKey) },
      {
        title: "every component",
        text: "A component's name key chooses its kind. These keys may stand in any component, or in defaults for all.",
        keys: listKeys({ keys: COMMON_KEYS, defaults: PLAIN }),
      },
      ...componentSections(),
    ],
  };
}

export const fileManuals = (): FileManual[] => [configManual(), panelManual()];
