import { type Link, listInterfaces, onNetworkChange, readLink } from "../../desktop/machine/network.ts";
import { readWireless, strengthOf, type Wireless } from "../../desktop/machine/wireless.ts";
import { key, number, word } from "../../settings/read.ts";
import { addressOfInterface } from "../../system/addresses.ts";
import { quote, type Warn } from "../../system/error.ts";
import type { Cancel } from "../../system/loop.ts";
import { type Cell, THEME } from "../../widgets/status-style.ts";
import { cellText } from "../cell-text.ts";
import { ICON_KEY, iconFor, interval, type Kind } from "../component.ts";
import { formatKey, formatted, MARKUP_KEY, percentField } from "../format.ts";
import { METER_DEFAULTS } from "../meter.ts";

interface Options {
  interface?: string;
  format?: string;
  formatWired?: string;
  formatWireless?: string;
  formatOffline: string;
  markup: boolean;
  icon: string;
  interval: number;
  warning: number;
}

const FIELDS = ["name", "interface", "address", "strength", "signal"];

/** `radio` is undefined for a wired link. */
export function linkCell(link: Link, radio: Wireless | undefined, options: Options, warn: Warn): Cell {
  const strength = radio?.signal === undefined ? undefined : strengthOf(radio.signal);
  const format = radio
    ? (options.formatWireless ?? options.format ?? (strength === undefined ? "{name}" : "{name} {strength}%"))
    : (options.formatWired ?? options.format ?? "Wired");
  const fields = {
    // A hidden network's name may be nothing but zero bytes.
    name: cellText(radio?.ssid ?? "").text.trim() || link.name,
    interface: link.name,
    address: /\{address\}/i.test(format) ? (addressOfInterface(link.name) ?? "") : "",
    strength: strength === undefined ? "" : percentField(strength),
    signal: radio?.signal === undefined ? "" : ([String(radio.signal), "-00"] as const),
  };
  return {
    ...formatted(format, fields, options.markup, warn),
    icon: iconFor(options.icon, radio ? "wifi" : "wired", (strength ?? 100) / 100),
    color: strength !== undefined && strength <= options.warning ? THEME.warning : undefined,
  };
}

export const network: Kind<Options> = {
  help: "The connection: wired, wireless with its name and strength, or offline",
  keys: {
    interface: key(word, "The interface to show", { default: "the one in use" }),
    format: formatKey(FIELDS, "The text while connected"),
    formatWired: key(formatKey(FIELDS), "The same for a wired link alone", { default: "Wired" }),
    formatWireless: key(formatKey(FIELDS), "The same for a wireless link alone", { default: "{name} {strength}%" }),
    formatOffline: key(word, "The text while there is no connection"),
    markup: MARKUP_KEY,
    icon: ICON_KEY,
    interval: key(interval, "The time between two readings of a wireless link's strength"),
    warning: key(number(-1, 100), "The strength in per cent up to which it has the warning colour"),
  },
  defaults: { formatOffline: "Offline", markup: false, icon: "auto", interval: METER_DEFAULTS.interval, warning: 25 },
  start(options, host) {
    let last = "";
    const show = (cells: Cell[]): void => {
      const fingerprint = JSON.stringify(cells);
      if (fingerprint !== last) host.show(() => cells);
      last = fingerprint;
    };
    let stopTicks: Cancel | undefined;
    const showLink = (link: Link): void =>
      show([linkCell(link, link.wireless ? readWireless(link.name, link.index) : undefined, options, host.warn)]);
    const update = (): void => {
      const link = readLink(options.interface);
      stopTicks?.();
      // The kernel announces everything but the strength, so only a wireless link is polled.
      stopTicks =
        typeof link === "object" && link.wireless ? host.every(options.interval, () => showLink(link)) : undefined;
      if (typeof link === "object") showLink(link);
      else if (link === "missing") show([]);
      else {
        const text = cellText(options.formatOffline, options.markup, host.warn);
        show([{ ...text, icon: iconFor(options.icon, "offline"), color: THEME.warning }]);
      }
    };
    const unsubscribe = onNetworkChange(update);
    update();
    host.onRefresh(update);
    return () => {
      stopTicks?.();
      unsubscribe();
    };
  },
  diagnose({ interface: wanted }) {
    const names = listInterfaces();
    if (wanted === undefined || names.includes(wanted)) return undefined;
    const fix = names.length ? `set interface to one of ${names.join(", ")}` : undefined;
    return { missing: `no interface ${quote(wanted)}`, fix };
  },
};
