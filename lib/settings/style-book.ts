import { childOf } from "../formats/path.ts";
import type { Group } from "../formats/tree.ts";
import { didYouMean } from "../input/suggest.ts";
import { quote } from "../system/error.ts";
import { type BarStyle, PLAIN_STYLE } from "../widgets/bar-style.ts";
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

/** Settings of a whole file, which apply to every style. */
export interface StyleDefaults {
  monitor?: string;
  animate?: boolean;
}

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
      ({ name, parse }): StyleSource => ({ name, file: BUILT_IN, node: () => childOf(parse(), name) as Group }),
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

  private resolve(source: StyleSource, heirs: readonly StyleSource[], problems: Problem[]): BarStyle {
    const known = this.resolved.get(source);
    if (known) return known;
    const node = source.node();
    const inherit = childOf(node, "inherit");
    let base = PLAIN_STYLE;
    if (inherit?.kind === "string") {
      // A style that inherits from its own name means the one that it hides.
      const candidates = this.named(inherit.value);
      const parent = candidates[candidates.indexOf(source) + 1];
      if (!parent) report(problems, "error", inherit, this.unknown(inherit.value));
      else if (heirs.includes(parent) || heirs.length >= MAX_INHERITANCE) {
        report(
          problems,
          "error",
          inherit,
          `${quote(source.name)} inherits in a circle, or through more than ${MAX_INHERITANCE} styles`,
        );
      } else base = this.resolve(parent, [...heirs, source], problems);
    }
    const style = readStyle(node, base, problems);
    this.resolved.set(source, style);
    return style;
  }
}
