// Pango markup, with every size that it asks for kept within limits.
import { clamp } from "../render/box.ts";
import { OsdError } from "../system/error.ts";
import { cString, memoryAt, stringAt } from "../system/ffi.ts";
import { optionalLibrary, takeError, withoutStderr } from "../system/glib.ts";
import { MAX_FONT_PIXELS } from "./font.ts";

const library = optionalLibrary("libpangocairo-1.0.so.0", {
  pango_parse_markup: ["int", "buffer", "int", "int", "buffer", "buffer", "long", "buffer"],
  pango_attr_list_get_iterator: ["long", "long"],
  pango_attr_list_insert: ["void", "long", "long"],
  pango_attr_list_unref: ["void", "long"],
  pango_attr_iterator_next: ["int", "long"],
  pango_attr_iterator_range: ["void", "long", "buffer", "buffer"],
  pango_attr_iterator_get: ["long", "long", "int"],
  pango_attr_iterator_get_font: ["void", "long", "long", "buffer", "long"],
  pango_attr_iterator_destroy: ["void", "long"],
  pango_attr_size_new_absolute: ["long", "int"],
  pango_attr_scale_new: ["long", "double"],
  pango_font_description_new: ["long"],
  pango_font_description_set_absolute_size: ["void", "long", "double"],
  pango_font_description_get_size: ["int", "long"],
  pango_font_description_get_size_is_absolute: ["int", "long"],
  pango_font_description_hash: ["int", "long"],
  pango_font_description_free: ["void", "long"],
  g_free: ["void", "long"],
});
type Pango = NonNullable<ReturnType<typeof library>>;

export const PANGO_SCALE = 1024;
const MAX_UNITS = MAX_FONT_PIXELS * PANGO_SCALE;
const MAX_MARKUP_LENGTH = 65536;
/** The number of fonts is limited because each takes milliseconds to find. */
const MAX_FONTS = 100;
const [RISE, LETTER_SPACING, LINE_HEIGHT, ABSOLUTE_LINE_HEIGHT, BASELINE_SHIFT] = [13, 17, 31, 32, 36];
/** Where a `PangoAttribute` keeps the bytes that it covers, and its value. */
const [RANGE_AT, VALUE_AT] = [8, 16];

/** The font that the markup starts from. */
export interface BaseFont {
  pixels: number;
  /** What sizes in points are multiplied by. */
  scale: number;
}

/** The font size at the iterator, in Pango units on the device, and a key that identifies the font. */
function fontAt(pango: Pango, iterator: number, base: BaseFont): { size: number; identity: string } {
  const [description, language] = [pango.pango_font_description_new(), new BigUint64Array(1)];
  pango.pango_font_description_set_absolute_size(description, base.pixels * PANGO_SCALE);
  pango.pango_attr_iterator_get_font(iterator, description, language, 0);
  const unit = pango.pango_font_description_get_size_is_absolute(description) ? 1 : (base.scale * 96) / 72;
  const size = pango.pango_font_description_get_size(description) * unit;
  const identity = `${pango.pango_font_description_hash(description)} ${size} ${language[0]}`;
  pango.pango_font_description_free(description);
  return { size, identity };
}

/** The lower limits keep letters and lines from piling up in one place. */
function limitSpacing(pango: Pango, iterator: number, size: number): void {
  const limit = (type: number, least: number, most: number): void => {
    const attribute = pango.pango_attr_iterator_get(iterator, type);
    if (!attribute) return;
    const value =
      type === LINE_HEIGHT
        ? new Float64Array(memoryAt(attribute + VALUE_AT, 8))
        : new Int32Array(memoryAt(attribute + VALUE_AT, 4));
    value[0] = clamp(value[0] || 0, least, most);
  };
  limit(RISE, -MAX_UNITS, MAX_UNITS);
  limit(BASELINE_SHIFT, -MAX_UNITS, MAX_UNITS);
  limit(LETTER_SPACING, -size / 4, MAX_UNITS);
  limit(LINE_HEIGHT, 0.5, 10);
  limit(ABSOLUTE_LINE_HEIGHT, size / 2, MAX_UNITS);
}

/** Brings the attributes within the limits, and counts the fonts that they ask for. */
function limitSizes(pango: Pango, attributes: number, base: BaseFont): number {
  const fonts = new Set<string>();
  const tooLarge: Int32Array[] = [];
  const iterator = pango.pango_attr_list_get_iterator(attributes);
  do {
    const { size, identity } = fontAt(pango, iterator, base);
    fonts.add(identity);
    limitSpacing(pango, iterator, Math.min(size, MAX_UNITS));
    if (size <= MAX_UNITS) continue;
    const range = new Int32Array(2);
    pango.pango_attr_iterator_range(iterator, range, range.subarray(1));
    tooLarge.push(range);
  } while (pango.pango_attr_iterator_next(iterator));
  pango.pango_attr_iterator_destroy(iterator);
  for (const range of tooLarge) {
    for (const attribute of [pango.pango_attr_size_new_absolute(MAX_UNITS), pango.pango_attr_scale_new(1)]) {
      new Int32Array(memoryAt(attribute + RANGE_AT, 8)).set(range);
      pango.pango_attr_list_insert(attributes, attribute);
    }
  }
  return fonts.size;
}

/** Calls `use` with the plain text and its `PangoAttrList`. Does nothing where Pango is not installed. */
export function readMarkup(markup: string, base: BaseFont, use: (text: string, attributes: number) => void): void {
  const bad = (why: string): OsdError => new OsdError("argument", `bad markup: ${why}`);
  if (markup.length > MAX_MARKUP_LENGTH) throw bad(`it is longer than ${MAX_MARKUP_LENGTH} characters`);
  const pango = library();
  if (!pango) return;
  const [list, text, error] = [new BigUint64Array(1), new BigUint64Array(1), new BigUint64Array(1)];
  withoutStderr(() => {
    if (!pango.pango_parse_markup(cString(markup), -1, 0, list, text, 0, error)) throw bad(takeError(error));
    try {
      if (limitSizes(pango, Number(list[0]), base) > MAX_FONTS) throw bad(`it asks for more than ${MAX_FONTS} fonts`);
      use(stringAt(Number(text[0])), Number(list[0]));
    } finally {
      pango.pango_attr_list_unref(Number(list[0]));
      pango.g_free(Number(text[0]));
    }
  });
}
