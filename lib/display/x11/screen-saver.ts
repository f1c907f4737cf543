// Follows the X server's screen saver, which also comes on when DPMS turns the monitors off.
import type { Connection } from "./connection.ts";

const [QUERY_INFO, SELECT_INPUT] = [1, 2];
const NOTIFY_MASK = 1;
const [ON, CYCLE] = [1, 2];

export class ScreenSaver {
  active = false;
  private readonly eventType: number | undefined;

  constructor(x: Connection, root: number) {
    const extension = x.extension("MIT-SCREEN-SAVER")();
    this.eventType = extension?.firstEvent;
    if (!extension) return;
    x.sendRaw(extension.opcode, SELECT_INPUT, [root, NOTIFY_MASK]);
    x.sendRaw(extension.opcode, QUERY_INFO, [root]);
    x.reply((reply) => this.readState(reply))();
  }

  /** Returns whether the event was the screen saver's. */
  take(type: number, event: Buffer): boolean {
    if (type === this.eventType) this.readState(event);
    return type === this.eventType;
  }

  /** Its reply and its event have the state in the same place. */
  private readState(packet: Buffer): void {
    this.active = [ON, CYCLE].includes(packet.readUInt8(1));
  }
}
