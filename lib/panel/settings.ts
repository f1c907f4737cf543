// The keys of a panel's file, in the spellings of all three versions of bar-config.
import { readSource } from "../formats/source.ts";
import { type Group, isScalar, type Node } from "../formats/tree.ts";
import { MAX_PIXELS } from "../render/geometry.ts";
import type { Load } from "../settings/live.ts";
import { BUILT_IN } from "../settings/locations.ts";
import {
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
import { CARD, type StatusStyle } from "../widgets/status-style.ts";
import { BUILT_IN_PANEL } from "./builtin.ts";
import { border, type Common, type Component, fill, PLAIN, readCommon, readComponent } from "./component-settings.ts";

/** A monitor's names, best first. */
export type MonitorNames = string[];

export interface PanelSettings extends StatusStyle {
  /** With none, every monitor. */
  monitors: MonitorNames[];
  components: Component[];
}

const MAX_COMPONENTS = 200;
const SIDES = ["left", "center", "right"] as const;

const monitorGroups = listOf(
  record<{ name?: string; fallbackNames: string[] }>({
    name: word,
    fallbackNames: (node) => (isScalar(node) ? [word(node)] : words(node)),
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

const topLevel = record<TopLevel>({
  height: whole(1, MAX_PIXELS),
  position: oneOf("top", "bottom"),
  background: fill,
  border,
  monitors,
  defaults: readCommon,
  left: entries,
  center: entries,
  centre: entries,
  right: entries,
});

const BARE: TopLevel = {
  height: 30,
  position: "bottom",
  background: CARD.background,
  border: { height: 0, color: CARD.border },
  monitors: [],
  defaults: PLAIN,
  ...{ left: [], center: [], centre: [], right: [] },
};

export function readPanel(root: Group, problems: Problem[]): PanelSettings {
  const { defaults, left, center, centre, right, ...style } = topLevel(root, BARE, problems);
  const lists = { left, center: [...center, ...centre], right };
  const listed = SIDES.flatMap((side) => lists[side].map((node) => ({ side, node })));
  const [excess] = listed.splice(MAX_COMPONENTS);
  if (excess) report(problems, "error", excess.node, `a panel holds at most ${MAX_COMPONENTS} components`);
  const components = listed.flatMap(({ side, node }) => readComponent(node, side, defaults, problems) ?? []);
  return { ...style, components };
}

/** A file that cannot be parsed gives the built-in panel, as no file does. */
export const loadPanel: Load<PanelSettings> = ([file], problems, onInclude) => {
  const root = file && reporting(problems, () => treeOf(readSource(file).text, file, problems, onInclude));
  return readPanel(root || treeOf(BUILT_IN_PANEL, `${BUILT_IN}.yml`, problems), problems);
};
