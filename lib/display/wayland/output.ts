import { box } from "../../render/box.ts";
import type { Monitor } from "../display.ts";
import type { Connection } from "./connection.ts";
import { OUTPUT, XDG_OUTPUT, XDG_OUTPUT_MANAGER } from "./protocol.ts";
import type { Arguments } from "./wire.ts";

/** Fractional scales are whole numbers of this part, or in older compositors any that the user has typed. */
export const SCALE_PARTS = 120;
const CURRENT_MODE = 1;

/** The scale at which `pixels` make `units`, which the compositor has rounded. */
function scaleOf(pixels: number, units: number): number {
  const [usual = 1, typed = 1] = [SCALE_PARTS, 100].map((parts) => Math.round((pixels / units) * parts) / parts);
  const fits = (scale: number): boolean => Math.abs(pixels / scale - units) < 1.001;
  return fits(usual) || !fits(typed) ? usual : typed;
}

/** The state of one wl_output. */
export class WlOutput {
  id = 0;
  name: string;
  private xdgId = 0;
  private description = "";
  private x = 0;
  private y = 0;
  private modeWidth = 0;
  private modeHeight = 0;
  private turned = false;
  private wholeScale = 1;
  private logicalWidth = 0;
  private readonly version: number;
  private readonly onDone: () => void;

  constructor(globalName: number, version: number, onDone: () => void) {
    this.name = `output-${globalName}`;
    this.version = version;
    this.onDone = onDone;
  }

  /** Its size in the compositor's own units gives the true scale, which `wl_output` rounds up. */
  describe(wayland: Connection, xdgManager: number): void {
    this.xdgId = wayland.create(xdgManager, XDG_OUTPUT_MANAGER.getXdgOutput, [this.id], (opcode, args) => {
      if (opcode === XDG_OUTPUT.onPosition) [this.x, this.y] = [args.int(), args.int()];
      else if (opcode === XDG_OUTPUT.onSize) this.logicalWidth = args.int();
      else if (opcode === XDG_OUTPUT.onName) this.name = args.string();
      else if (opcode === XDG_OUTPUT.onDescription) this.description = args.string();
      this.onDone();
    });
  }

  handle(opcode: number, args: Arguments): void {
    if (opcode === OUTPUT.onGeometry) {
      const [x, y] = [args.int(), args.int(), args.int(), args.int(), args.int()];
      if (!this.logicalWidth) [this.x, this.y] = [x, y];
      const makeAndModel = `${args.string()} ${args.string()}`;
      this.description ||= makeAndModel;
      this.turned = args.int() % 2 === 1;
    } else if (opcode === OUTPUT.onMode && args.uint() & CURRENT_MODE) {
      [this.modeWidth, this.modeHeight] = [args.int(), args.int()];
    } else if (opcode === OUTPUT.onScale) this.wholeScale = Math.max(1, args.int());
    else if (opcode === OUTPUT.onName) this.name = args.string();
    else if (opcode === OUTPUT.onDescription) this.description = args.string();
    else if (opcode === OUTPUT.onDone) this.onDone();
  }

  /** Undefined until it has a size. Without `fractional` we draw at the next whole scale and the compositor shrinks it. */
  monitor(fractional: boolean): Monitor | undefined {
    const [width, height] = this.turned ? [this.modeHeight, this.modeWidth] : [this.modeWidth, this.modeHeight];
    if (width <= 0 || height <= 0) return undefined;
    const exact = this.logicalWidth > 0 ? scaleOf(width, this.logicalWidth) : 0;
    const scale = (fractional && exact) || this.wholeScale;
    const zoom = scale / (exact || scale);
    const area = box(this.x, this.y, Math.round(width * zoom), Math.round(height * zoom));
    return { name: this.name, description: this.description, box: area, scale, primary: false };
  }

  release(wayland: Connection): void {
    if (this.xdgId) wayland.destroy(this.xdgId, XDG_OUTPUT.destroy);
    if (this.version >= 3) wayland.destroy(this.id, OUTPUT.release);
  }
}
