// The keys of a panel's file, in the spellings of all three versions of bar-config.

import { Catalogue } from "../controls/catalogue.ts";
import { readSource } from "../formats/source.ts";
import { type Group, isScalar, type Node } from "../formats/tree.ts";
import { MAX_PIXELS } from "../render/geometry.ts";
import type { PressSettings } from "../settings/commands.ts";
import type { Load } from "../settings/live.ts";
import { BUILT_IN, filesInUse, OWN_FILES, searchFor } from "../settings/locations.ts";
import {
  key,
  lacks,
  listOf,
  oneOf,
  type Problem,
  type Reader,
  record,
  report,
  reporting,
  treeOf,
  Unfit,
  whole,
  word,
  words,
} from "../settings/read.ts";
import { loadSettings } from "../settings/settings.ts";
import { lazy } from "../system/lazy.ts";
import { type StatusStyle, THEME } from "../widgets/status-style.ts";
import { BUILT_IN_PANEL } from "./builtin.ts";
import type { ListControls } from "./choose-kind.ts";
import { border, type Common, type Component, fill, PLAIN, readCommon, readComponent } from "./component-settings.ts";

/** A monitor's names, best first. */
export type MonitorNames = string[];

export interface PanelSettings extends StatusStyle {
  /** With none, every monitor. */
  monitors: MonitorNames[];
  components: Component[];
}

const BUILT_IN_FILE = `${BUILT_IN}.yml`;
const MAX_COMPONENTS = 200;
const SIDES = ["left", "center", "right"] as const;

const monitorGroups = listOf(
  record<{ name?: string; fallbackNames: string[] }>({
    name: key(word, "The monitor's name, as osd monitors lists it"),
    fallbackNames: key(
      (node: Node) => (isScalar(node) ? [word(node)] : words(node)),
      "Names to try in turn if it is not plugged in",
    ),
  }),
  { fallbackNames: [] },
  ({ name, fallbackNames }, node, problems) =>
    name ? { names: [name, ...fallbackNames] } : lacks(problems, node, "a name"),
);

const monitors: Reader<MonitorNames[]> = (node, _current, problems) =>
  ("items" in node ? node.items : [node]).flatMap((item) =>
    isScalar(item) ? [[word(item)]] : monitorGroups(item, [], problems).map(({ names }) => names),
  );

function entries(node: Node): Node[] {
  if (isScalar(node)) throw new Unfit("a list of components");
  return node.kind === "group" ? [node] : node.items;
}

type TopLevel = Omit<PanelSettings, "components"> & { defaults: Common } & Record<
    (typeof SIDES)[number] | "centre",
    Node[]
  >;

export const readTopLevel: Reader<TopLevel> = record<TopLevel>({
  height: key(whole(1, MAX_PIXELS), "Pixels, times the monitor's scale, as are all sizes"),
  position: key(oneOf("top", "bottom"), "The edge of the screen"),
  background: key(fill, "A colour, or an image's path from the file's folder", { default: "theme:background" }),
  border: key(border, "A line on the side of the windows, which adds to the height"),
  monitors: key(monitors, "A panel shows on each; if none is plugged in, on the primary monitor", {
    ...monitorGroups.info,
    default: "all",
  }),
  defaults: key(readCommon, "Settings for every component"),
  left: key(entries, "The components at the left"),
  center: key(entries, "The components in the middle"),
  centre: key(entries, "Another spelling of center"),
  right: key(entries, "The components at the right"),
});

export const BARE: TopLevel = {
  height: 30,
  position: "bottom",
  background: THEME.background,
  border: { height: 0, color: THEME.border },
  monitors: [],
  defaults: PLAIN,
  ...{ left: [], center: [], centre: [], right: [] },
};

/** The config's own faults are for a key press and `osd config check` to report. */
const usualSettings = (): PressSettings => loadSettings(filesInUse(searchFor(undefined, OWN_FILES)), []);

/** `config` gives the settings with the user's controls, which components may name. */
export function readPanel(
  root: Group,
  problems: Problem[],
  config: () => PressSettings = usualSettings,
): PanelSettings {
  const controls: ListControls = lazy(() => {
    const settings = config();
    // The built-in panel means our components, whatever the user's controls are called.
    const own = root.file === BUILT_IN_FILE ? [] : settings.controls.filter(({ backends }) => backends.length);
    return { own, all: new Catalogue(settings).controls() };
  });
  const { defaults, left, center, centre, right, ...style } = readTopLevel(root, BARE, problems);
  const lists = { left, center: [...center, ...centre], right };
  const listed = SIDES.flatMap((side) => lists[side].map((node) => ({ side, node })));
  const [excess] = listed.splice(MAX_COMPONENTS);
  if (excess) report(problems, "error", excess.node, `a panel holds at most ${MAX_COMPONENTS} components`);
  const components = listed.flatMap(({ side, node }) => readComponent(node, side, defaults, problems, controls) ?? []);
  return { ...style, components };
}

/** A file that cannot be parsed gives the built-in panel, as no file does. */
export const panelLoader =
  (config?: () => PressSettings): Load<PanelSettings> =>
  ([file], problems, onInclude) => {
    const root = file && reporting(problems, () => treeOf(readSource(file).text, file, problems, onInclude));
    return readPanel(root || treeOf(BUILT_IN_PANEL, BUILT_IN_FILE, problems), problems, config);
  };
