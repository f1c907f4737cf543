import { clamp } from "../render/box.ts";
import type { Extent, FontServer, GlyphSet } from "../render/glyphs.ts";
import type { Warn } from "../system/error.ts";
import { lazy } from "../system/lazy.ts";
import { CoreFont } from "./core-font.ts";
import { type Font, MAX_FONT_PIXELS, PANGO_PACKAGES } from "./font.ts";
import { corePatterns, coreSubstitutes, mayBeCoreFont, scalableName } from "./font-name.ts";
import { byUnicode, rowExtent, unicodeVariant } from "./font-set.ts";
import { openPangoFont } from "./pango.ts";

const DEFAULT_PIXELS = 32;

/** Finds the font for a name: the X server's core font if it has one, else the closest match. */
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
    const font =
      this.openCore(mayBeCoreFont(name) ? corePatterns(name) : [], face, name) ?? openPangoFont(face, size, scale);
    if (font) return font;
    const substitute = this.openCore(coreSubstitutes(face, size), face);
    if (substitute) this.warnMissingPango();
    return substitute;
  }

  /** `requested` is the user's name for the font, if the patterns come from one. */
  private openCore(patterns: readonly string[], face: string, requested?: string): Font | undefined {
    const { server } = this;
    if (!server) return undefined;
    for (const found of server.find(patterns)) {
      const set = found && server.open(found);
      if (set) return this.withFallbacks(set, requested ? rowExtent(server, requested, found, set) : set, face);
    }
    return undefined;
  }

  private withFallbacks(set: GlyphSet, row: Extent, face: string): Font {
    return new CoreFont(byUnicode(set), row, {
      unicode: lazy(() => this.server && unicodeVariant(this.server, set)),
      scalable: lazy(() => {
        const font = openPangoFont(face, (set.ascent + set.descent) * 0.85, 1);
        if (!font) this.warnMissingPango();
        return font;
      }),
    });
  }

  private warnMissingPango(): void {
    this.warn(`smooth text in every script needs Pango (${PANGO_PACKAGES}); using an X core font`);
  }
}
