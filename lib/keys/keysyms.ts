// From a key's name to its keysym. The usual keys need no library.
import { cString, openLibrary } from "../system/ffi.ts";
import { lazy } from "../system/lazy.ts";
import { USUAL_KEYS } from "./table.ts";

const ANY_CASE = 1;
const xkbcommon = lazy(() => openLibrary("libxkbcommon.so.0", { xkb_keysym_from_name: ["int", "buffer", "int"] }));

/** Undefined for an unknown name. Throws if the name needs libxkbcommon and that is missing. */
export function keysymNamed(name: string): number | undefined {
  const lower = name.toLowerCase();
  if (/^[a-z\d]$/.test(lower)) return lower.charCodeAt(0);
  const usual = USUAL_KEYS.find(([key]) => key.toLowerCase() === lower)?.[1];
  return usual ?? (xkbcommon().xkb_keysym_from_name(cString(name), ANY_CASE) || undefined);
}
