import { type Box, NO_BOX, type Size, sameSize } from "../../render/box.ts";
import { retry } from "../../system/descriptors.ts";
import type { Role } from "../display.ts";
import { anchorOf, type LayerRequest, SIDES } from "./placement.ts";
import { COMPOSITOR, LAYER_SHELL, LAYER_SURFACE, REGION, SURFACE } from "./protocol.ts";
import { joinKWinDesktop, namespaceFor, onKWin, type Shell } from "./shell.ts";

const ALL_FREE_SPACE: LayerRequest = {
  width: 0,
  height: 0,
  edges: { top: 0, right: 0, bottom: 0, left: 0 },
  exclusiveZone: 0,
};
const CONFIGURE_TIMEOUT_MS = 1000;

/** One layer surface: what it asks of the compositor, and what it is granted. Sizes are in the compositor's units. */
export class Layer {
  readonly surface: number;
  readonly namespace: string;
  /** The output that the compositor has put it on. */
  enteredOutput = 0;
  closed = false;
  /** The space that panels left when it was made. Undefined until the compositor has answered, and empty if it gives no size. */
  free: Size | undefined;
  /** These run while events are read, so they must not wait for an answer. */
  onConfigure: (unasked: boolean) => void = () => undefined;
  onClosed: () => void = () => undefined;
  private readonly shell: Shell;
  private readonly layer: number;
  private readonly leaveDesktop: (() => void) | undefined;
  private request: LayerRequest = ALL_FREE_SPACE;
  private sentRequest = "";
  private sentInput = "";
  private granted: Size = NO_BOX;
  /** While this is above 0, a configure is about a size that we no longer want. */
  private pendingResizes = 0;
  private expectsConfigure = false;

  /** `output` 0 leaves the choice to the compositor. */
  constructor(shell: Shell, output: number, role: Role) {
    const { wayland, compositor, layerShell } = shell;
    this.shell = shell;
    this.namespace = namespaceFor(shell, role);
    this.leaveDesktop = onKWin() && !role.panel ? joinKWinDesktop(shell, output) : undefined;
    this.surface = wayland.create(compositor, COMPOSITOR.createSurface, [], (opcode, args) => {
      if (opcode === SURFACE.onEnter) this.enteredOutput ||= args.uint();
    });
    this.takeInput(NO_BOX);
    const level = role.panel ? LAYER_SHELL.topLayer : LAYER_SHELL.overlayLayer;
    const where = [this.surface, output, level, this.namespace];
    this.layer = wayland.create(layerShell, LAYER_SHELL.getLayerSurface, where, (opcode, args) => {
      if (opcode === LAYER_SURFACE.onConfigure)
        this.configure(args.uint(), { width: args.uint(), height: args.uint() });
      else {
        this.closed = true;
        this.onClosed();
      }
    });
    // A surface must be configured before its first picture, so asking for all the space measures it at no cost.
    this.ask(ALL_FREE_SPACE);
    wayland.send(this.surface, SURFACE.commit);
    retry(CONFIGURE_TIMEOUT_MS, () => {
      wayland.roundTrip();
      return this.closed || wayland.stalled || this.free;
    });
  }

  /** We never ask for more than there is, and some compositors send no configure when they agree, so nothing waits for one. */
  get size(): Size {
    const side = (name: keyof Size): number =>
      Math.min(this.request[name] || this.free?.[name] || 1, this.granted[name] || Number.POSITIVE_INFINITY);
    return { width: side("width"), height: side("height") };
  }

  /** Takes effect with the next commit. */
  ask(request: LayerRequest): void {
    const { wayland } = this.shell;
    const { width, height, edges, exclusiveZone } = request;
    const key = JSON.stringify([width, height, edges, exclusiveZone]);
    if (key === this.sentRequest) return;
    this.sentRequest = key;
    this.expectsConfigure = true;
    if (!sameSize(request, this.request)) {
      this.granted = NO_BOX;
      this.pendingResizes++;
      wayland.sync(() => this.pendingResizes--);
    }
    this.request = request;
    wayland.send(this.layer, LAYER_SURFACE.setSize, width, height);
    wayland.send(this.layer, LAYER_SURFACE.setAnchor, anchorOf(request));
    wayland.send(this.layer, LAYER_SURFACE.setMargin, ...SIDES.map((side) => edges[side] ?? 0));
    wayland.send(this.layer, LAYER_SURFACE.setExclusiveZone, exclusiveZone);
  }

  /** From the next commit, clicks outside `area` pass through. */
  takeInput(area: Box): void {
    const { wayland, compositor } = this.shell;
    const key = JSON.stringify(area);
    if (key === this.sentInput) return;
    this.sentInput = key;
    const region = wayland.create(compositor, COMPOSITOR.createRegion);
    if (area !== NO_BOX) wayland.send(region, REGION.add, area.x, area.y, area.width, area.height);
    wayland.send(this.surface, SURFACE.setInputRegion, region);
    wayland.destroy(region, REGION.destroy);
  }

  destroy(): void {
    this.closed = true;
    this.shell.wayland.destroy(this.layer, LAYER_SURFACE.destroy);
    this.shell.wayland.destroy(this.surface, SURFACE.destroy);
    this.leaveDesktop?.();
  }

  private configure(serial: number, size: Size): void {
    this.shell.wayland.send(this.layer, LAYER_SURFACE.ackConfigure, serial);
    if (this.pendingResizes > 0) return;
    this.granted = size;
    // A side that spans the free space goes on measuring it.
    const side = (name: keyof Size): number => (this.request[name] ? (this.free?.[name] ?? 0) : size[name]);
    this.free = { width: side("width"), height: side("height") };
    const unasked = !this.expectsConfigure;
    this.expectsConfigure = false;
    this.onConfigure(unasked);
  }
}
