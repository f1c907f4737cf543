import { decodeBytes } from "../../input/decode.ts";
import type { Cancel } from "../../system/loop.ts";
import { Properties } from "./properties.ts";

export function followX11Title(display: string, onChange: (title: string) => void): Cancel {
  const properties = new Properties(display, ["_NET_ACTIVE_WINDOW", "_NET_WM_NAME", "WM_NAME"], (x) => {
    const [window] = x.numbers(x.root, "_NET_ACTIVE_WINDOW")();
    const names = window ? [x.bytes(window, "_NET_WM_NAME"), x.bytes(window, "WM_NAME")] : [];
    onChange(names.map((name) => decodeBytes(name())).find(Boolean) ?? "");
  });
  return () => properties.close();
}
