import { clamp } from "../render/box.ts";
import type { FontServer, GlyphSet } from "../render/glyphs.ts";
import type { Warn } from "../system/error.ts";
import { lazy } from "../system/ffi.ts";
import { CoreFont } from "./core-font.ts";
import { type Font, PANGO_PACKAGES } from "./font.ts";
import { corePatterns, coreSubstitutes, mayBeCoreFont, scalableName } from "./font-name.ts";
import { openPangoFont } from "./pango.ts";

const DEFAULT_PIXELS = 32;
const MAX_FONT_PIXELS = 1000;

/** Finds the font for a name: the server's own if it has one, else the nearest that can be had. */
export class Fonts {
  private readonly server: FontServer | undefined;
  private readonly warn: Warn;
  private readonly opened = new Map<string, Font | undefined>();

  constructor(server: FontServer | undefined, warn: Warn) {
    this.server = server;
    this.warn = warn;
  }

  /** Undefined when there is neither Pango nor an X server to draw text with. */
  get(name: string, scale: number): Font | undefined {
    const key = `${scale} ${name}`;
    if (!this.opened.has(key)) this.opened.set(key, this.open(name, scale));
    return this.opened.get(key);
  }

  private open(name: string, scale: number): Font | undefined {
    const { face, pixels = DEFAULT_PIXELS } = scalableName(name);
    const size = clamp(pixels * scale, 1, MAX_FONT_PIXELS);
    const font = this.openCore(mayBeCoreFont(name) ? corePatterns(name) : [], face) ?? openPangoFont(face, size, scale);
    if (font) return font;
    const substitute = this.openCore(coreSubstitutes(face, size), face);
    if (substitute) this.warnOfPango();
    return substitute;
  }

  private openCore(patterns: readonly string[], face: string): Font | undefined {
    for (const pattern of patterns) {
      const found = this.server?.find(pattern);
      const set = found === undefined ? undefined : this.server?.open(found);
      if (found && set) return this.withFallbacks(found, set, face);
    }
    return undefined;
  }

  private withFallbacks(name: string, set: GlyphSet, face: string): Font {
    return new CoreFont(set, {
      unicode: lazy(() => (/iso8859-1$/i.test(name) ? this.server?.open(`${name.slice(0, -9)}iso10646-1`) : undefined)),
      scalable: lazy(() => {
        const font = openPangoFont(face, (set.ascent + set.descent) * 0.85, 1);
        if (!font) this.warnOfPango();
        return font;
      }),
    });
  }

  private warnOfPango(): void {
    this.warn(`smooth text in every script needs Pango (${PANGO_PACKAGES}); using an X core font`);
  }
}
