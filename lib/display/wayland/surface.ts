import { type Box, sameSize } from "../../render/box.ts";
import type { Warn } from "../../system/error.ts";
import type { Frame, Monitor, Role, Surface } from "../display.ts";
import { inPixels } from "./placement.ts";
import type { Pointers } from "./pointer.ts";
import type { Sheet } from "./sheet.ts";

/** What a surface needs of its display. */
export interface Host {
  /** Undefined for a monitor that has gone. */
  outputOf(monitor: Monitor): number | undefined;
  openSheet(output: number, role: Role): Sheet;
  pointers(): Pointers;
  /** Has everything on the display drawn again after `delay` ms. */
  changed(delay: number): void;
  onConfigure(unasked: boolean): void;
  isStalled(): boolean;
  flush(): void;
  warn: Warn;
}

const REOPEN_DELAY = 100;
/** A surface that is closed sooner than this was refused. After so many in a row, we wait for something new to show. */
const [REFUSAL_MS, MAX_REFUSALS] = [1000, 3];

/** Keeps one layer surface for as long as a thing stays on one output. */
export class WaylandSurface implements Surface {
  private readonly host: Host;
  private readonly role: Role;
  private open: { sheet: Sheet; output: number; monitor: Monitor } | undefined;
  private refusals = 0;

  constructor(host: Host, role: Role) {
    this.host = host;
    this.role = role;
  }

  /** Only its size can be known, and places are measured from its corner. */
  workArea(monitor: Monitor): Box {
    const free = this.sheetOn(monitor)?.freeOn(monitor);
    return { ...(free ? inPixels(free, monitor) : monitor.box), x: 0, y: 0 };
  }

  present(frame: Frame): void {
    // A sheet that was closed as the work area was measured is not asked for twice.
    (frame.workArea ? this.open?.sheet : this.sheetOn(frame.monitor))?.present(frame);
    this.host.flush();
  }

  hide(): void {
    this.dropSheet();
    this.host.flush();
  }

  private dropSheet(): void {
    if (!this.open) return;
    if (this.role.onPointer) this.host.pointers().targets.delete(this.open.sheet.layer.surface);
    this.open.sheet.destroy();
    this.open = undefined;
  }

  private sheetOn(monitor: Monitor): Sheet | undefined {
    const { host, role, open } = this;
    const output = host.outputOf(monitor);
    // A new mode or scale outdates what the sheet has measured.
    const fits = open && open.monitor.scale === monitor.scale && sameSize(open.monitor.box, monitor.box);
    if (fits && open.output === output && !open.sheet.layer.closed) return open.sheet;
    this.dropSheet();
    if (output === undefined || host.isStalled()) return undefined;
    const sheet = host.openSheet(output, role);
    this.open = { sheet, output, monitor };
    this.follow(sheet, monitor);
    return sheet;
  }

  private follow(sheet: Sheet, monitor: Monitor): void {
    const { host } = this;
    const { layer } = sheet;
    const { onPointer } = this.role;
    const openedAt = performance.now();
    let { free } = layer;
    layer.onClosed = () => {
      this.refusals = performance.now() - openedAt < REFUSAL_MS ? this.refusals + 1 : 0;
      if (this.refusals < MAX_REFUSALS) host.changed(REOPEN_DELAY);
      else host.warn(`the Wayland compositor closes every surface that we open on ${monitor.name}, so nothing shows`);
    };
    layer.onConfigure = (unasked) => {
      if (!free || !layer.free || !sameSize(free, layer.free)) host.changed(0);
      free = layer.free;
      sheet.refit();
      host.onConfigure(unasked);
    };
    if (layer.closed) layer.onClosed();
    else if (!free && !host.isStalled())
      host.warn(`the Wayland compositor has given our surface no size on ${monitor.name}, so nothing shows yet`);
    if (!onPointer) return;
    host.pointers().targets.set(layer.surface, {
      scale: monitor.scale,
      deliver: (action, unitsX, unitsY) => {
        if (!sheet.shown) return;
        const { frame, placement } = sheet.shown;
        const x = frame.x - placement.padX + Math.floor(unitsX * monitor.scale);
        const y = frame.y - placement.padY + Math.floor(unitsY * monitor.scale);
        onPointer({ ...action, x, y, monitor: frame.monitor });
      },
    });
  }
}
