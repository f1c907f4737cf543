// Finds which fonts are installed and which characters each has. Pango itself substitutes fonts silently.
import { cString, stringAt } from "../system/ffi.ts";
import { optionalLibrary } from "../system/glib.ts";
import { lazy } from "../system/lazy.ts";

const library = optionalLibrary("libpangocairo-1.0.so.0", {
  pango_cairo_font_map_get_default: ["long"],
  pango_font_map_create_context: ["long", "long"],
  pango_context_load_font: ["long", "long", "long"],
  pango_font_description_from_string: ["long", "buffer"],
  pango_font_description_get_family: ["long", "long"],
  pango_font_description_free: ["void", "long"],
  pango_font_describe: ["long", "long"],
  pango_font_has_char: ["int", "long", "int"],
});
const context = lazy(() =>
  library()?.pango_font_map_create_context(library()?.pango_cairo_font_map_get_default() ?? 0),
);

const GENERIC = /^(sans|sans-serif|serif|mono|monospace|system-ui|emoji)$/;
const known = new Map<string, Coverage | undefined>();

export type Coverage = (codePoint: number) => boolean;

function load(face: string): Coverage | undefined {
  const pango = library();
  if (!pango) return undefined;
  const takeFamilies = (description: number): string[] => {
    const names = stringAt(pango.pango_font_description_get_family(description));
    pango.pango_font_description_free(description);
    return names.toLowerCase().replaceAll(" ", "").split(",");
  };
  const description = pango.pango_font_description_from_string(cString(`${face} 12`));
  const font = pango.pango_context_load_font(context() ?? 0, description);
  const wanted = takeFamilies(description);
  const [found] = font ? takeFamilies(pango.pango_font_describe(font)) : [];
  if (!font || !wanted.some((family) => family === found || GENERIC.test(family))) return undefined;
  return (codePoint) => pango.pango_font_has_char(font, codePoint) !== 0;
}

/** Undefined for a face that is not installed. */
export function coverageOf(face: string): Coverage | undefined {
  if (!known.has(face)) known.set(face, load(face));
  return known.get(face);
}
