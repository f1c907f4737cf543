import { existsSync } from "node:fs";
import { until } from "./process.ts";

/** It has no service folders, so no call starts a program of this machine's. Returns its address and its process. */
async function privateBus(me, name, alsoAt) {
  const socket = `${me.env.XDG_RUNTIME_DIR}/${name}`;
  const config = `<busconfig>
    <type>session</type><listen>unix:path=${socket}</listen>${alsoAt ? `<listen>${alsoAt}</listen>` : ""}
    <limit name="max_replies_per_connection">50000</limit>
    <policy context="default"><allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>
  </busconfig>`;
  const server = me.launch([
    "dbus-daemon",
    "--nofork",
    "--print-address",
    `--config-file=${me.file(`${name}.conf`, config)}`,
  ]);
  await until(
    () => server.stdout && existsSync(socket),
    () => `the bus: ${server.stderr}`,
  );
  return { address: `unix:path=${socket}`, server };
}

export async function sessionBus(me, alsoAt) {
  const { address, server } = await privateBus(me, "bus", alsoAt);
  me.env.DBUS_SESSION_BUS_ADDRESS = address;
  return server;
}

export async function systemBus(me) {
  const { address, server } = await privateBus(me, "system-bus");
  me.env.DBUS_SYSTEM_BUS_ADDRESS = address;
  return server;
}
