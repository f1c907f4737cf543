import { type Box, box, clamp, moved, NO_BOX, union } from "../render/box.ts";
import type { Color } from "../render/color.ts";
import { LazyBitmap } from "../render/lazy-bitmap.ts";
import { drawnPart, type TextLayout, type TextLine } from "../render/text.ts";
import { collectGarbage, cString, stringAt } from "../system/ffi.ts";
import { optionalLibrary, withoutStderr } from "../system/glib.ts";
import { type Font, visibleColumns } from "./font.ts";
import { withGlyphsBetween } from "./glyph-window.ts";
import { type BaseFont, PANGO_SCALE, readMarkup } from "./markup.ts";

// Cairo's and GObject's functions come through Pango's own dependencies.
const library = optionalLibrary("libpangocairo-1.0.so.0", {
  pango_version_string: ["long"],
  pango_cairo_font_map_get_default: ["long"],
  pango_font_map_create_context: ["long", "long"],
  pango_cairo_context_set_resolution: ["void", "long", "double"],
  pango_cairo_context_set_font_options: ["void", "long", "long"],
  pango_font_description_from_string: ["long", "buffer"],
  pango_font_description_set_absolute_size: ["void", "long", "double"],
  pango_font_description_free: ["void", "long"],
  pango_layout_new: ["long", "long"],
  pango_layout_copy: ["long", "long"],
  pango_layout_set_font_description: ["void", "long", "long"],
  pango_layout_set_attributes: ["void", "long", "long"],
  pango_layout_set_text: ["void", "long", "buffer", "int"],
  pango_layout_set_width: ["void", "long", "int"],
  pango_layout_set_height: ["void", "long", "int"],
  pango_layout_set_wrap: ["void", "long", "int"],
  pango_layout_set_ellipsize: ["void", "long", "int"],
  pango_layout_get_line_count: ["int", "long"],
  pango_layout_get_unknown_glyphs_count: ["int", "long"],
  pango_layout_get_line_readonly: ["long", "long", "int"],
  pango_layout_line_get_pixel_extents: ["void", "long", "buffer", "buffer"],
  pango_cairo_show_layout_line: ["void", "long", "long"],
  cairo_font_options_create: ["long"],
  cairo_font_options_set_antialias: ["void", "long", "int"],
  cairo_font_options_destroy: ["void", "long"],
  cairo_image_surface_create_for_data: ["long", "buffer", "int", "int", "int", "int"],
  cairo_surface_destroy: ["void", "long"],
  cairo_create: ["long", "long"],
  cairo_destroy: ["void", "long"],
  cairo_set_source_rgba: ["void", "long", "double", "double", "double", "double"],
  cairo_move_to: ["void", "long", "double", "double"],
  g_object_unref: ["void", "long"],
});
type Pango = NonNullable<ReturnType<typeof library>>;

const ANTIALIAS_GRAY = 2;
const WRAP_WORD_CHAR = 2;
const ELLIPSIZE_END = 3;
/** The widest line whose width in Pango units fits 32 bits. */
const MAX_WIDTH = 2 ** 20;
const LARGE_LINE = 128;
/** A scene measures all its paragraphs before it paints any. The cache saves laying each out twice. */
const CACHED_LAYOUTS = 4;

/** Garbage is collected this often, or the strips of a large picture would pile up to several times its size. */
const PIXELS_PER_COLLECTION = 2 ** 21;
let uncollected = 0;

function newPixels(count: number): Uint32Array {
  uncollected += count;
  if (uncollected > PIXELS_PER_COLLECTION) {
    collectGarbage();
    uncollected = count;
  }
  return new Uint32Array(count);
}

/** Undefined where Pango is not installed. */
export function pangoVersion(): string | undefined {
  const pango = library();
  return pango && stringAt(pango.pango_version_string());
}

/** Throws if Pango is installed and cannot read `text` as markup. */
export function checkMarkup(text: string): void {
  readMarkup(text, { pixels: 16, scale: 1 }, () => undefined);
}

const boxOf = ([x = 0, y = 0, width = 0, height = 0]: Int32Array): Box => box(x, y, width, height);

interface Paragraph {
  text: string;
  layout: TextLayout;
}

class PangoFont implements Font {
  readonly core: boolean = false;
  readonly ascent: number;
  readonly height: number;
  readonly charWidth: number;
  private readonly pango: Pango;
  private readonly handle: number;
  private readonly base: BaseFont;
  /** Copies of the layout handle, each with the paragraph that it holds, oldest first. */
  private readonly cache: { handle: number; paragraph?: Paragraph }[] = [];

  constructor(pango: Pango, face: string, pixels: number, scale: number) {
    this.pango = pango;
    this.base = { pixels, scale };
    const context = pango.pango_font_map_create_context(pango.pango_cairo_font_map_get_default());
    pango.pango_cairo_context_set_resolution(context, 96 * scale);
    // Sub-pixel smoothing would need to know what lies behind the overlay.
    const options = pango.cairo_font_options_create();
    pango.cairo_font_options_set_antialias(options, ANTIALIAS_GRAY);
    pango.pango_cairo_context_set_font_options(context, options);
    pango.cairo_font_options_destroy(options);
    this.handle = pango.pango_layout_new(context);
    pango.g_object_unref(context);
    const description = pango.pango_font_description_from_string(cString(face));
    pango.pango_font_description_set_absolute_size(description, pixels * PANGO_SCALE);
    pango.pango_layout_set_font_description(this.handle, description);
    pango.pango_font_description_free(description);
    pango.pango_layout_set_wrap(this.handle, WRAP_WORD_CHAR);
    pango.pango_layout_set_text(this.handle, cString("0"), -1);
    const extents = new Int32Array(4);
    pango.pango_layout_line_get_pixel_extents(pango.pango_layout_get_line_readonly(this.handle, 0), null, extents);
    const [, top = 0, width = 0, height = 0] = extents;
    this.ascent = -top;
    this.height = height;
    this.charWidth = width;
  }

  /** Whether the installed fonts have every character of `text`. */
  covers(text: string): boolean {
    this.pango.pango_layout_set_text(this.handle, cString(text), -1);
    return withoutStderr(() => this.pango.pango_layout_get_unknown_glyphs_count(this.handle) === 0);
  }

  layout(text: string, layout: TextLayout): TextLine[] {
    const paragraph = { text, layout };
    return withoutStderr(() => {
      const count = Math.min(layout.maxLines, this.pango.pango_layout_get_line_count(this.layoutFor(paragraph)));
      return Array.from({ length: count }, (_, index) => this.measure(paragraph, index));
    });
  }

  /** Returns a `PangoLayout` that holds the paragraph. */
  private layoutFor(paragraph: Paragraph): number {
    const { pango, cache } = this;
    const found = cache.find((each) => each.paragraph === paragraph);
    if (found) return found.handle;
    const handle = (cache.length === CACHED_LAYOUTS && cache.shift()?.handle) || pango.pango_layout_copy(this.handle);
    const entry: (typeof cache)[number] = { handle };
    cache.push(entry);
    const { text, layout } = paragraph;
    const clipped = layout.longLines === "clip";
    pango.pango_layout_set_width(handle, clipped ? -1 : clamp(Math.floor(layout.maxWidth), 1, MAX_WIDTH) * PANGO_SCALE);
    pango.pango_layout_set_ellipsize(handle, clipped ? 0 : ELLIPSIZE_END);
    pango.pango_layout_set_height(handle, layout.longLines === "wrap" ? -layout.maxLines : -1);
    const set = (bare: string, attributes: number): void => {
      pango.pango_layout_set_text(handle, cString(drawnPart(bare)), -1);
      pango.pango_layout_set_attributes(handle, attributes);
    };
    if (layout.markup) readMarkup(text, this.base, set);
    else set(clipped ? text.slice(0, MAX_WIDTH / this.base.pixels) : text, 0);
    entry.paragraph = paragraph;
    return handle;
  }

  private measure(paragraph: Paragraph, index: number): TextLine {
    const line = (): number => this.pango.pango_layout_get_line_readonly(this.layoutFor(paragraph), index);
    const [inkExtents, logicalExtents] = [new Int32Array(4), new Int32Array(4)];
    this.pango.pango_layout_line_get_pixel_extents(line(), inkExtents, logicalExtents);
    const [, top = 0, width = 0, height = 0] = logicalExtents;
    // A span's background fills the line where there are no letters.
    const filled = paragraph.layout.markup && /\b(background|bgcolor)\b/.test(paragraph.text);
    const inked = union(boxOf(inkExtents), filled ? boxOf(logicalExtents) : NO_BOX);
    const { x: inkLeft, y: inkTop, width: inkWidth, height: inkHeight } = inked;
    // Hinting can move ink a pixel past the extents. Stacked accents may overlap one neighbouring line at most.
    const [inkX, inkRight] = visibleColumns(inkLeft - 1, inkLeft + inkWidth + 1, width, paragraph.layout);
    const [inkY, inkBottom] = [Math.max(inkTop - 1, top - height), Math.min(inkTop + inkHeight + 1, top + 2 * height)];
    const ink = new LazyBitmap(box(0, 0, inkWidth && inkRight - inkX, inkWidth && inkBottom - inkY), (area) =>
      withoutStderr(() => this.paint(line(), height, moved(area, inkX, inkY), paragraph.layout.color)),
    );
    return { width, ascent: -top, height, ink, inkX, inkY, extent: inked };
  }

  /** `area` is measured from the start of the baseline. */
  private paint(line: number, lineHeight: number, { x, y, width, height }: Box, color: Color): Uint32Array {
    const { pango } = this;
    const pixels = newPixels(width * height);
    if (pixels.length === 0) return pixels;
    const surface = pango.cairo_image_surface_create_for_data(pixels, 0, width, height, width * 4);
    const cairo = pango.cairo_create(surface);
    const channel = (shift: number): number => ((color >>> shift) & 255) / 255;
    pango.cairo_set_source_rgba(cairo, channel(16), channel(8), channel(0), channel(24));
    pango.cairo_move_to(cairo, -x, -y);
    const show = (): void => void pango.pango_cairo_show_layout_line(cairo, line);
    // The window is widened because a glyph may overhang its advance.
    if (lineHeight > LARGE_LINE) withGlyphsBetween(line, x - lineHeight / 2, x + width + lineHeight / 2, show);
    else show();
    pango.cairo_destroy(cairo);
    pango.cairo_surface_destroy(surface);
    return pixels;
  }
}

/** `pixels` is the size on the device; `scale` applies to sizes in markup. Undefined where Pango is not installed. */
export function openPangoFont(face: string, pixels: number, scale: number): PangoFont | undefined {
  const pango = library();
  return pango && withoutStderr(() => new PangoFont(pango, face, pixels, scale));
}
