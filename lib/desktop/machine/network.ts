// Which network interface is in use, from the routing tables and sysfs.
import { listFolder, status } from "../../system/files.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { NETLINK, subscribeToKernel } from "../../system/netlink.ts";
import { attribute, sysfsPath } from "../sysfs.ts";
import { procText, rowsOf } from "./procfs.ts";

export interface Link {
  name: string;
  index: number;
  wireless: boolean;
}

interface Route {
  name: string;
  isDefault: boolean;
  metric: number;
}

/** Links, and the addresses and routes of IPv4 and IPv6. */
const EVENT_GROUPS = 0x1 | 0x10 | 0x40 | 0x100 | 0x400;
/** Connecting makes a burst of events, which is read as one change. */
const SETTLE_MS = 50;
const ETHERNET = "1";

const folderOf = (name: string): string => sysfsPath(`class/net/${name}`);

export const listInterfaces = (): string[] => listFolder(sysfsPath("class/net")).filter((name) => name !== "lo");

/** IPv4 before IPv6, each by its metric. The routes that any interface has as soon as it is up are left out. */
function readRoutes(): Route[] {
  const v4 = rowsOf(procText("net/route"))
    .slice(1)
    .filter(([, destination]) => destination !== undefined && !destination.endsWith("FEA9"))
    .map(([name = "", , , , , , metric, mask]) => ({ name, isDefault: mask === "00000000", metric: Number(metric) }));
  const v6 = rowsOf(procText("net/ipv6_route"))
    .filter(([destination]) => destination !== undefined && !/^(fe80|ff)/.test(destination))
    .map((row) => ({ name: row[9] ?? "", isDefault: row[1] === "00", metric: Number.parseInt(row[5] ?? "", 16) }));
  const routes = [v4, v6].flatMap((table) => table.sort((a, b) => a.metric - b.metric));
  return routes.filter(({ name }) => name !== "lo");
}

/** Tunnels and some USB adapters never leave the state `unknown`. */
const isUp = (name: string): boolean => /^(up|unknown)$/.test(attribute(folderOf(name), "operstate") ?? "");
const has = (name: string, entry: string): boolean => status(`${folderOf(name)}/${entry}`) !== undefined;

/**
 * The link with the default route, or the one under it if that is a VPN's tunnel. Without a default route it is a
 * hardware link with any route, so a container's bridge does not count as a connection.
 */
function bestInterface(routes: readonly Route[]): string | undefined {
  const names = (some: readonly Route[]): string[] => [...new Set(some.map(({ name }) => name))].filter(isUp);
  const defaults = names(routes.filter(({ isDefault }) => isDefault));
  const isHardware = (name: string): boolean => has(name, "device");
  const isEthernet = (name: string): boolean =>
    attribute(folderOf(name), "type") === ETHERNET && !has(name, "tun_flags");
  return defaults.find((name) => isHardware(name) || isEthernet(name)) ?? names(routes).find(isHardware) ?? defaults[0];
}

/** The state of the interface `wanted`, or of whichever is in use. */
export function readLink(wanted: string | undefined): Link | "offline" | "missing" {
  if (wanted !== undefined && !listInterfaces().includes(wanted)) return "missing";
  const name = wanted ?? bestInterface(readRoutes());
  // A named tunnel may have its routes in a table that /proc does not list, so its state alone counts.
  if (name === undefined || !isUp(name)) return "offline";
  const index = Number(attribute(folderOf(name), "ifindex"));
  return { name, index, wireless: has(name, "wireless") || has(name, "phy80211") };
}

/** Calls back after links, addresses or routes have changed. */
export function onNetworkChange(callback: () => void): Cancel {
  let cancelTimer: Cancel | undefined;
  const unsubscribe = subscribeToKernel(NETLINK.route, EVENT_GROUPS, () => {
    cancelTimer ??= after(SETTLE_MS, () => {
      cancelTimer = undefined;
      callback();
    });
  });
  return () => {
    cancelTimer?.();
    unsubscribe();
  };
}
