import { decodeBytes } from "../../input/decode.ts";
import type { Cancel } from "../../system/loop.ts";
import { decodeCompoundText } from "./compound-text.ts";
import { Properties } from "./properties.ts";

const ATOMS = ["_NET_ACTIVE_WINDOW", "_NET_CLIENT_LIST", "_NET_WM_NAME", "WM_NAME", "COMPOUND_TEXT"] as const;

function readTitle(x: Properties<(typeof ATOMS)[number]>): string {
  const [active, clients] = [x.numbers(x.root, "_NET_ACTIVE_WINDOW"), x.numbers(x.root, "_NET_CLIENT_LIST")];
  const [window] = active();
  // openbox leaves the last window's id in place after it has closed.
  const hasList = x.value(x.root, "_NET_CLIENT_LIST")().type !== 0;
  if (!window || (hasList && !clients().includes(window))) return "";
  const names = [x.value(window, "_NET_WM_NAME"), x.value(window, "WM_NAME")];
  const name = names.map((value) => value()).find(({ data }) => data.length > 0);
  if (!name) return "";
  return name.type === x.atoms.COMPOUND_TEXT ? decodeCompoundText(name.data) : decodeBytes(name.data);
}

export function followX11Title(display: string, onChange: (title: string) => void): Cancel {
  const properties = new Properties(display, ATOMS, (x) => onChange(readTitle(x)));
  return () => properties.close();
}
