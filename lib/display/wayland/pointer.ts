import { after, type Cancel } from "../../system/loop.ts";
import type { PointerAction } from "../display.ts";
import type { Handler } from "./connection.ts";
import { ARROW_TIP, arrowSurface } from "./cursor.ts";
import { ACTIVATION, ACTIVATION_TOKEN, CURSOR_SHAPE, CURSOR_SHAPES, POINTER, SEAT } from "./protocol.ts";
import type { Global, Registry } from "./registry.ts";
import type { Shell } from "./shell.ts";
import { Wheel } from "./wheel.ts";

export interface PointerTarget {
  scale: number;
  /** `x` and `y` are in the compositor's units, from the surface's corner. */
  deliver(action: PointerAction, x: number, y: number): void;
}

/** Linux's codes. */
const BUTTONS: Record<number, PointerAction> = {
  272: { kind: "press", button: "left" },
  273: { kind: "press", button: "right" },
  274: { kind: "press", button: "middle" },
  275: { kind: "side-button", button: "back" },
  276: { kind: "side-button", button: "forward" },
};
/** The version of a seat from which it and its pointer can be released. */
const RELEASE_VERSION = 5;

/** The pointers of all seats, and the surfaces that listen to them. */
export class Pointers {
  /** By surface. */
  readonly targets = new Map<number, PointerTarget>();
  private readonly shell: Shell;
  private readonly registry: Registry;
  private readonly shapes: number;
  private readonly activation: number;
  /** By whole scale. */
  private readonly arrows = new Map<number, number>();
  private queue: { surface: number; target: PointerTarget; action: PointerAction; x: number; y: number }[] = [];
  private cancelDelivery: Cancel | undefined;

  constructor(shell: Shell, registry: Registry) {
    this.shell = shell;
    this.registry = registry;
    this.shapes = registry.bindOne("wp_cursor_shape_manager_v1");
    this.activation = registry.bindOne("xdg_activation_v1");
    registry.follow("wl_seat", (seat) => this.addSeat(seat));
  }

  close(): void {
    this.cancelDelivery?.();
    this.targets.clear();
  }

  /** A seat has a pointer only while a mouse is plugged in. Returns what to do when the seat goes. */
  private addSeat(global: Global): () => void {
    const { wayland } = this.shell;
    const release = (object: number, opcode: number): void => {
      if (global.version >= RELEASE_VERSION) wayland.destroy(object, opcode);
    };
    let pointer = 0;
    const dropPointer = (): void => {
      if (pointer) release(pointer, POINTER.release);
      pointer = 0;
    };
    const seat = this.registry.bind(global, (opcode, args) => {
      if (opcode !== SEAT.onCapabilities) return;
      if (!(args.uint() & SEAT.hasPointer)) dropPointer();
      else
        pointer ||= wayland.create(
          seat,
          SEAT.getPointer,
          [],
          this.listener(seat, (serial, target) => this.setCursor(pointer, serial, target)),
        );
    });
    return () => {
      dropPointer();
      release(seat, SEAT.release);
    };
  }

  private listener(seat: number, onEnter: (serial: number, target: PointerTarget) => void): Handler {
    const [wheel, sideWheel] = [new Wheel(), new Wheel()];
    const wheelOf = (axis: number): Wheel => (axis === POINTER.vertical ? wheel : sideWheel);
    let [surface, x, y] = [0, 0, 0];
    const send = (action: PointerAction): void => this.post(surface, action, x, y);
    return (opcode, args) => {
      if (opcode === POINTER.onAxisDiscrete) {
        wheelOf(args.uint()).click(args.int());
        return;
      }
      if (opcode === POINTER.onFrame) return;
      const serialOrTime = args.uint();
      if (opcode === POINTER.onEnter) {
        [surface, x, y] = [args.uint(), args.fixed(), args.fixed()];
        const target = this.targets.get(surface);
        if (target) onEnter(serialOrTime, target);
        wheel.stop();
        sideWheel.stop();
        send({ kind: "enter" });
      } else if (opcode === POINTER.onLeave) {
        send({ kind: "leave" });
        surface = 0;
      } else if (opcode === POINTER.onMotion) {
        [x, y] = [args.fixed(), args.fixed()];
        send({ kind: "move" });
      } else if (opcode === POINTER.onButton) {
        const [, code, state] = [args.uint(), args.uint(), args.uint()];
        const action = BUTTONS[code];
        if (!action || state !== POINTER.pressed) return;
        const clicked = surface;
        const requestActivationToken = (): Promise<string> => this.requestToken(seat, serialOrTime, clicked);
        send(action.kind === "press" && this.activation ? { ...action, requestActivationToken } : action);
      } else if (opcode === POINTER.onAxis) {
        const turned = wheelOf(args.uint());
        const steps = turned.scroll(args.fixed());
        if (steps) send({ kind: turned === wheel ? "wheel" : "side-wheel", steps });
      } else if (opcode === POINTER.onAxisStop) wheelOf(args.uint()).stop();
    };
  }

  private requestToken(seat: number, serial: number, surface: number): Promise<string> {
    const { wayland } = this.shell;
    const { promise, resolve } = Promise.withResolvers<string>();
    const token: number = wayland.create(this.activation, ACTIVATION.getToken, [], (_done, args) => {
      resolve(args.string());
      wayland.destroy(token, ACTIVATION_TOKEN.destroy);
    });
    wayland.send(token, ACTIVATION_TOKEN.setSerial, serial, seat);
    if (this.targets.has(surface)) wayland.send(token, ACTIVATION_TOKEN.setSurface, surface);
    wayland.send(token, ACTIVATION_TOKEN.commit);
    wayland.channel.flush();
    return promise;
  }

  private setCursor(pointer: number, serial: number, target: PointerTarget): void {
    const { wayland } = this.shell;
    if (this.shapes) {
      const device = wayland.create(this.shapes, CURSOR_SHAPES.getPointer, [pointer]);
      wayland.send(device, CURSOR_SHAPE.setShape, serial, CURSOR_SHAPE.arrow);
      wayland.destroy(device, CURSOR_SHAPE.destroy);
      return;
    }
    const scale = Math.ceil(target.scale);
    const arrow = this.arrows.get(scale) ?? arrowSurface(this.shell, scale);
    this.arrows.set(scale, arrow);
    wayland.send(pointer, POINTER.setCursor, serial, arrow, ARROW_TIP, ARROW_TIP);
  }

  /** Events are read in the middle of other work too, so listeners get them from the loop. */
  private post(surface: number, action: PointerAction, x: number, y: number): void {
    const target = this.targets.get(surface);
    if (!target) return;
    this.queue.push({ surface, target, action, x, y });
    this.cancelDelivery ??= after(0, () => {
      this.cancelDelivery = undefined;
      this.shell.wayland.channel.guard(() => {
        for (const event of this.queue.splice(0))
          if (this.targets.get(event.surface) === event.target) event.target.deliver(event.action, event.x, event.y);
      });
    });
  }
}
