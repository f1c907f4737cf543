// The monitor with the focus, by the kernel's name for its connector.
import { Connection } from "../display/x11/connection.ts";
import { OsdError } from "../system/error.ts";
import { connectedConnectors, connectorName, edidOf } from "./connectors.ts";
import { focusedMonitor, sessionX11 } from "./window-manager.ts";

const [GET_OUTPUT_PROPERTY, GET_MONITORS] = [15, 42];
/** The first block of an EDID holds the model and the serial number. */
const EDID_BYTES = 128;

/** The first output of each monitor, by the atom of the monitor's name. */
function outputsIn(reply: Buffer): Map<number, number> {
  const outputs = new Map<number, number>();
  for (let at = 32, left = reply.readUInt32LE(12); left > 0; left--, at += 24 + 4 * reply.readUInt16LE(at + 6))
    if (reply.readUInt16LE(at + 6) > 0) outputs.set(reply.readUInt32LE(at), reply.readUInt32LE(at + 24));
  return outputs;
}

/** The monitor's EDID, and how many monitors the X server has. */
function describeX11Monitor(display: string, monitor: string): { edid?: Buffer; count: number } {
  const x = new Connection(display, () => undefined);
  try {
    const { root } = x.greet();
    const [randr, name, property] = [x.extension("RANDR"), x.atom(monitor), x.atom("EDID")];
    const opcode = randr()?.opcode;
    if (opcode === undefined) return { count: 0 };
    x.sendRaw(opcode, GET_MONITORS, [root, 1]);
    const outputs = x.reply(outputsIn)() ?? new Map<number, number>();
    const output = outputs.get(name());
    if (output === undefined) return { count: 0 };
    x.sendRaw(opcode, GET_OUTPUT_PROPERTY, [output, property(), 0, 0, EDID_BYTES / 4, 0]);
    const edid = x.reply((reply) => reply.subarray(32, 32 + EDID_BYTES))();
    return { edid: edid?.length === EDID_BYTES ? edid : undefined, count: outputs.size };
  } finally {
    x.channel.close();
  }
}

/**
 * Wayland compositors use the kernel's names. Each X11 driver has its own, so there the monitor's EDID decides.
 * Undefined if the only monitor is on no connector that we know.
 */
export async function focusedConnector(): Promise<string | undefined> {
  const x11 = sessionX11();
  const monitor = await focusedMonitor(x11);
  if (monitor === undefined) throw new OsdError("display", "no monitor has the focus");
  if (x11 === undefined) return monitor;
  const { edid, count } = describeX11Monitor(x11, monitor);
  const connectors = connectedConnectors();
  const [same, twin] = connectors.filter((each) => edid?.equals(edidOf(each).subarray(0, EDID_BYTES)));
  if (same !== undefined && twin === undefined) return connectorName(same);
  // The modesetting and Intel drivers number the connectors as the kernel does, and only shorten their names.
  const name = monitor.replace(/^([a-z]+)(\d+)$/i, "$1-$2").replace(/^HDMI-(\d+)$/, "HDMI-A-$1");
  return count === 1 && !connectors.map(connectorName).includes(name) ? undefined : name;
}
