// The files that start the daemon, or only the notifier and the watcher of levels, with a session.
import { NOTIFICATIONS } from "../notify/bus-name.ts";
import type { Item } from "./install.ts";

const NOTIFIER_UNIT = "osd-notifier.service";

/** systemd expands `%` even inside quotes. */
const forSystemd = (path: string): string => `"${path.replace(/["\\]/g, "\\$&").replaceAll("%", "%%")}"`;
/** The bus undoes the file's backslashes, and then splits words as a shell would. */
const forBus = (path: string): string => `'${path.replaceAll("\\", "\\\\").replaceAll("'", `'"'"'`)}'`;

function unit(name: string, description: string, command: string, service: readonly string[]): Item {
  const lines = [
    "[Unit]",
    `Description=${description}`,
    "PartOf=graphical-session.target",
    "After=graphical-session.target",
    "\n[Service]",
    ...service,
    `ExecStart=${command}`,
    "Restart=on-failure",
    "RestartSec=1",
    "\n[Install]",
    "WantedBy=graphical-session.target\n",
  ];
  return { path: `share/systemd/user/${name}`, content: lines.join("\n"), mode: 0o644 };
}

/** `osd` is the absolute path of the installed executable. */
export function systemdUnits(osd: string): Item[] {
  const program = forSystemd(osd);
  return [
    unit("osd.service", "osd's card, keys, notifications and panel", `${program} daemon --all`, []),
    unit(NOTIFIER_UNIT, "osd's notifier", `${program} serve --dbus`, ["Type=dbus", `BusName=${NOTIFICATIONS}`]),
    unit("osd-watch.service", "osd's pop-up for levels that change", `${program} watch --show`, []),
  ];
}

/** Under systemd, the bus fails a call whose unit is missing, so the unit is named only when it is installed. */
export function activationFile(osd: string, withUnit: boolean): Item {
  const lines = ["[D-BUS Service]", `Name=${NOTIFICATIONS}`, `Exec=${forBus(osd)} serve --dbus`];
  if (withUnit) lines.push(`SystemdService=${NOTIFIER_UNIT}`);
  return { path: `share/dbus-1/services/${NOTIFICATIONS}.service`, content: `${lines.join("\n")}\n`, mode: 0o644 };
}
