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

function x11Edid(display: string, monitor: string): Buffer | undefined {
  const x = new Connection(display, () => undefined);
  try {
    const { root } = x.greet();
    const [randr, name, edid] = [x.extension("RANDR"), x.atom(monitor), x.atom("EDID")];
    const opcode = randr()?.opcode;
    if (opcode === undefined) return undefined;
    x.sendRaw(opcode, GET_MONITORS, [root, 1]);
    const output = x.reply(outputsIn)()?.get(name());
    if (output === undefined) return undefined;
    x.sendRaw(opcode, GET_OUTPUT_PROPERTY, [output, edid(), 0, 0, EDID_BYTES / 4, 0]);
    return x.reply((reply) => (reply.length >= 32 + EDID_BYTES ? reply.subarray(32, 32 + EDID_BYTES) : undefined))();
  } finally {
    x.channel.close();
  }
}

/** Wayland compositors use the kernel's names. Each X11 driver has its own, so there the monitor's EDID decides. */
export async function focusedConnector(): Promise<string> {
  const x11 = sessionX11();
  const monitor = await focusedMonitor(x11);
  if (monitor === undefined) throw new OsdError("display", "no monitor has the focus");
  if (x11 === undefined) return monitor;
  const edid = x11Edid(x11, monitor);
  const same = connectedConnectors().filter((each) => edid?.equals(edidOf(each).subarray(0, EDID_BYTES)));
  const [only] = same;
  if (only !== undefined && same.length === 1) return connectorName(only);
  // The modesetting and Intel drivers number the connectors as the kernel does, and only shorten their names.
  return monitor.replace(/^([a-z]+)(\d+)$/i, "$1-$2").replace(/^HDMI-(\d+)$/, "HDMI-A-$1");
}
