// The three ways to name a font (Pango's, fontconfig's and X's), each turned into a Pango description.

export interface ScalableName {
  /** Families and style words, as Pango reads them. */
  face: string;
  /** At scale 1. Absent when the name gives no size. */
  pixels: number | undefined;
}

const PIXELS_PER_POINT = 96 / 72;
/** The size of X's `fixed`, for X names that give none. */
const X_DEFAULT_PIXELS = 10;
const STYLE_WORDS = /\b(thin|light|medium|semibold|demibold|bold|heavy|black|italic|oblique|condensed)\b/g;
const MONOSPACED = /fixed|terminus|courier|typewriter|mono|console|clean/;

function isXlfd(name: string): boolean {
  return /^[-*]/.test(name) || name.includes("*");
}

/** Whether an X server might know the name. */
export function mayBeCoreFont(name: string): boolean {
  return isXlfd(name) || !/:|\s[\d.]+(px)?$/i.test(name);
}

function positive(text: string | undefined): number | undefined {
  return Number(text) > 0 ? Number(text) : undefined;
}

function points(text: string | undefined, perUnit: number = 1): number | undefined {
  const size = positive(text);
  return size && size * perUnit * PIXELS_PER_POINT;
}

function withFallback(family: string, monospaced: boolean): string {
  const generic = monospaced ? "Monospace" : /times|serif|roman|palla|century/.test(family) ? "Serif" : "Sans";
  return /^[^*?]+$/.test(family) && family !== "fixed" ? `${family},${generic},` : `${generic},`;
}

function fromXlfd(name: string): ScalableName {
  const [, , family = "", weight = "", slant = "", , , pixels, decipoints, , , spacing = ""] = name.split("-");
  const face = [
    withFallback(family, /^[cm]$/.test(spacing) || MONOSPACED.test(family)),
    /bold|black|heavy/.test(weight) ? " Bold" : "",
    /^[io]$/.test(slant) ? " Italic" : "",
  ];
  return { face: face.join(""), pixels: positive(pixels) ?? points(decipoints, 0.1) ?? X_DEFAULT_PIXELS };
}

/** `mono:size=16:bold`, `DejaVu Sans-12`, and X aliases such as `lucidasans-bold-18`. */
function fromPattern(name: string): ScalableName {
  const [head = "", ...properties] = name.replace(/^xft:/, "").split(":");
  const property = (key: string): string | undefined =>
    properties.find((each) => each.startsWith(`${key}=`))?.slice(key.length + 1);
  const [, family = head, styles = "", size] = /^(.*?)(-(?:bold|italic|bolditalic))?-([\d.]+)$/.exec(head) ?? [];
  const words = [styles.replace("boldi", "bold i"), ...properties].join(" ").match(STYLE_WORDS) ?? [];
  return {
    face: [withFallback(family, MONOSPACED.test(family)), ...words].join(" "),
    pixels: positive(property("pixelsize")) ?? points(property("size") ?? size),
  };
}

export function scalableName(name: string): ScalableName {
  const lower = name.trim().toLowerCase();
  if (isXlfd(lower)) return fromXlfd(lower.split(",")[0] ?? "");
  if (lower === "fixed") return { face: "Monospace,", pixels: X_DEFAULT_PIXELS };
  const cell = /^\d+x(\d+)(bold)?/.exec(lower);
  if (cell) return { face: `Monospace,${cell[2] ? " Bold" : ""}`, pixels: Number(cell[1]) * 0.85 };
  if (lower.includes(":") || /-[\d.]+$/.test(lower)) return fromPattern(lower);
  const size = /(?:^|\s)([\d.]+)(px)?$/.exec(lower);
  const pixels = size?.[2] ? positive(size[1]) : points(size?.[1]);
  return { face: name.trim().slice(0, size?.index) || "Sans", pixels };
}

/** The patterns that Xlib tries for a name and a charset, in its order, so that we find the font that it would. */
export function corePatterns(names: string, charset: string = "iso8859-1"): string[] {
  return names.split(",").flatMap((each) => {
    const name = each.trim();
    const fields = name.split("-");
    if (fields.length > 13) return [`${fields.slice(0, 13).join("-")}-${charset}`];
    return /[*?]/.test(name) ? [`${name}-${charset}`, `${name}-*-${charset}`] : [name, `${name}-${charset}`];
  });
}

/** Core fonts that can stand in for a scalable one, best first. */
export function coreSubstitutes(face: string, pixels: number): string[] {
  const weight = /bold/i.test(face) ? "bold" : "medium";
  const families = /mono/i.test(face) ? ["courier", "fixed"] : ["helvetica", "*"];
  const size = Math.round(pixels);
  return [...families.map((family) => `-*-${family}-${weight}-r-normal-*-${size}-*-*-*-*-*-iso8859-1`), "fixed"];
}
