import { existsSync } from "node:fs";
import { BlockingBus } from "./blocking-bus.ts";
import { defer, until } from "./process.ts";

/** It has no service folders, so no call starts a program of this machine's. Returns its address and its process. */
async function privateBus(me, name, more = "") {
  const socket = `${me.env.XDG_RUNTIME_DIR}/${name}`;
  const config = `<busconfig>
    <type>session</type><listen>unix:path=${socket}</listen>${more}
    <limit name="max_replies_per_connection">50000</limit><limit name="max_message_size">1000000000</limit>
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

/** `more` is added to its config. */
export async function sessionBus(me, more) {
  const { address, server } = await privateBus(me, "bus", more);
  me.env.DBUS_SESSION_BUS_ADDRESS = address;
  return server;
}

export async function systemBus(me) {
  const { address, server } = await privateBus(me, "system-bus");
  me.env.DBUS_SYSTEM_BUS_ADDRESS = address;
  return server;
}

/** Our own client, on that user's session bus. Its calls block the test. */
export function busClient(me) {
  const bus = new BlockingBus(/path=([^,;]+)/.exec(me.env.DBUS_SESSION_BUS_ADDRESS)[1]);
  defer(() => bus.close());
  return bus;
}
