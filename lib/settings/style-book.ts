import { childOf } from "../formats/path.ts";
import type { Group } from "../formats/tree.ts";
import { didYouMean } from "../input/suggest.ts";
import type { Alignment } from "../render/geometry.ts";
import { quote } from "../system/error.ts";
import { lazy } from "../system/lazy.ts";
import { type BarStyle, PLAIN_STYLE } from "../widgets/bar-style.ts";
import { sizedFont } from "../widgets/theme.ts";
import { builtInStyles } from "./builtin.ts";
import { BUILT_IN } from "./locations.ts";
import { type Problem, report } from "./read.ts";
import { readStyle } from "./style.ts";

const MAX_INHERITANCE = 50;

export interface StyleSource {
  name: string;
  /** A file's path, or `BUILT_IN`. */
  file: string;
  node(): Group;
}

/** The keys at the top of a config. `monitor` and `animate` reach every style, and the rest only built-in ones. */
export interface StyleDefaults {
  monitor?: string;
  animate?: boolean;
  font?: string;
  radius?: number;
  anchor?: Alignment;
  timeout?: number;
}

const CARD_FONT_SIZE = 12;

/** Every style that can be named: users' first, then the built-in ones. Each is read when it is first wanted. */
export class StyleBook {
  /** By name in lower case, best first. */
  private readonly sources = new Map<string, StyleSource[]>();
  private readonly resolved = new Map<StyleSource, BarStyle>();
  private readonly defaults: StyleDefaults;

  constructor(styles: readonly (readonly [string, Group])[], defaults: StyleDefaults, problems: Problem[]) {
    this.defaults = defaults;
    const own = styles.map(([name, node]): StyleSource => ({ name, file: node.file, node: () => node }));
    const builtIn = builtInStyles().map(
      ({ name, parse }): StyleSource => ({ name, file: BUILT_IN, node: lazy(() => childOf(parse(), name) as Group) }),
    );
    for (const source of [...own, ...builtIn])
      this.sources.set(source.name.toLowerCase(), [...this.named(source.name), source]);
    for (const source of own) this.resolve(source, [], problems);
  }

  list(): StyleSource[] {
    return [...this.sources.values()].flatMap((sources) => sources[0] ?? []);
  }

  find(name: string): BarStyle | undefined {
    const sources = this.named(name);
    const source = sources.find((each) => each.name === name) ?? sources[0];
    return source && this.withDefaults(this.resolve(source, [], []));
  }

  /** The user's `default`, or else `otherwise`, or else the card. */
  fallback(otherwise?: BarStyle): BarStyle {
    const card = (): BarStyle | undefined => (otherwise ? undefined : this.find("card"));
    return this.find("default") ?? card() ?? this.withDefaults(otherwise ?? PLAIN_STYLE);
  }

  unknown(name: string): string {
    const names = this.list().map((source) => source.name);
    return `unknown style ${quote(name)}${didYouMean(name, names)}`;
  }

  private named(name: string): StyleSource[] {
    return this.sources.get(name.toLowerCase()) ?? [];
  }

  private withDefaults(style: BarStyle): BarStyle {
    const { monitor, animate } = this.defaults;
    if (monitor === undefined && animate !== false) return style;
    return { ...style, monitor: style.monitor ?? monitor, animate: style.animate && animate !== false };
  }

  /** Styles that inherit take these from their parent, so `notice` keeps its own place and time. */
  private withTopLevelKeys(style: BarStyle, inherits: boolean): BarStyle {
    const { font, radius = style.radius, anchor = style.anchor, timeout = style.timeout } = this.defaults;
    const rounded = style.radius > 0 ? { ...style, radius } : style;
    return inherits
      ? rounded
      : { ...rounded, anchor, timeout, font: font ? sizedFont(font, CARD_FONT_SIZE) : undefined };
  }

  /** The styles that `source` could inherit from, best first. Its own name means the style that it hides. */
  private candidates(source: StyleSource): StyleSource[] {
    const inherit = childOf(source.node(), "inherit");
    const named = inherit?.kind === "string" ? this.named(inherit.value) : [];
    return named.slice(named.indexOf(source) + 1);
  }

  private descendsFrom(source: StyleSource, ancestor: StyleSource): boolean {
    let next: StyleSource | undefined = source;
    for (let depth = 0; next && next !== ancestor && depth < MAX_INHERITANCE; depth++) [next] = this.candidates(next);
    return next === ancestor;
  }

  /** Built-in `light` inherits from the user's `card`, unless that one inherits from `light`. */
  private parentOf(source: StyleSource): StyleSource | undefined {
    return this.candidates(source).find(
      (parent) => source.file !== BUILT_IN || parent.file === BUILT_IN || !this.descendsFrom(parent, source),
    );
  }

  private resolve(source: StyleSource, heirs: readonly StyleSource[], problems: Problem[]): BarStyle {
    const known = this.resolved.get(source);
    if (known) return known;
    const node = source.node();
    const inherit = childOf(node, "inherit");
    let base = PLAIN_STYLE;
    if (inherit?.kind === "string") {
      const parent = this.parentOf(source);
      const circle = `${quote(source.name)} inherits in a circle, or through more than ${MAX_INHERITANCE} styles`;
      if (!parent) report(problems, "error", inherit, this.unknown(inherit.value));
      else if (heirs.includes(parent) || heirs.length >= MAX_INHERITANCE) report(problems, "error", inherit, circle);
      else base = this.resolve(parent, [...heirs, source], problems);
    }
    const read = readStyle(node, base, problems);
    const style = source.file === BUILT_IN ? this.withTopLevelKeys(read, inherit !== undefined) : read;
    this.resolved.set(source, style);
    return style;
  }
}
