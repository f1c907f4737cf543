import type { FontServer } from "../../render/glyphs.ts";
import { setUp } from "../../system/channel.ts";
import { OsdError } from "../../system/error.ts";
import { lazy } from "../../system/lazy.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { env } from "../../system/paths.ts";
import type { Display, DisplayEvents, Monitor, Role, Surface } from "../display.ts";
import { askAtoms } from "./atoms.ts";
import { Connection, type Extension } from "./connection.ts";
import { fontServer } from "./fonts.ts";
import { askLayout, type MonitorLayout, monitorOfFocus, monitorOfPointer } from "./monitors.ts";
import type { Compositor } from "./overlay-window.ts";
import { Pointers } from "./pointer.ts";
import { ATOM, EVENT, ROOT_EVENTS } from "./requests.ts";
import { findResource } from "./resources.ts";
import { ScreenSaver } from "./screen-saver.ts";
import { createSurface, type SurfaceOwner } from "./surfaces.ts";
import { createPixelFormat, type WindowContext } from "./window.ts";
import { WindowTracker } from "./window-tracker.ts";

const QUERY_VERSION = 0;
const RANDR_SELECT_INPUT = 4;
const RANDR_SCREEN_CRTC_AND_OUTPUT = 7;
const XFIXES_SELECT_SELECTION_INPUT = 2;
const XFIXES_ANY_OWNER_CHANGE = 7;

class X11Display implements Display, SurfaceOwner {
  readonly kind = "x11";
  readonly name: string;
  readonly live: boolean = true;
  readonly scalesClients: boolean = false;
  readonly fonts: FontServer;
  readonly context: WindowContext;
  readonly tracker: WindowTracker;
  readonly pointers: Pointers;
  layout: MonitorLayout;
  compositor: Compositor = "none";
  nextFrameAt = 0;
  private readonly events: DisplayEvents;
  private readonly randr: Extension | undefined;
  private readonly xinerama: Extension | undefined;
  private readonly xfixes: Extension | undefined;
  private readonly compositorSelection: number;
  private database = "";
  private readonly resources = new Map<string, string | undefined>();
  private screenSaver: ScreenSaver | undefined;
  private managerName: string | undefined;
  private cancelUpdate: Cancel | undefined;

  constructor(x: Connection, events: DisplayEvents) {
    const setup = x.greet();
    this.name = x.channel.name;
    this.events = events;
    this.fonts = fontServer(x, setup);
    this.pointers = new Pointers(x.channel);
    const extensions = ["SHAPE", "RANDR", "XINERAMA", "XFIXES"].map((name) => x.extension(name));
    const [selection, atoms] = [x.atom(`_NET_WM_CM_S${x.screenNumber}`), askAtoms(x)];
    const [shape, randr, xinerama, xfixes] = extensions.map((pending) => pending());
    this.randr = randr;
    this.xinerama = xinerama;
    this.xfixes = xfixes;
    this.compositorSelection = selection();
    this.context = {
      x,
      setup,
      shape,
      atoms: atoms(),
      plain: lazy(() => createPixelFormat(x, setup.root, setup.plain)),
      translucent: lazy(() => createPixelFormat(x, setup.root, setup.translucent)),
    };
    if (!shape) events.warn(`${this.name} lacks the Shape extension: the overlay is a solid box and takes clicks`);
    this.tracker = new WindowTracker(this.context, () => this.layout, events.onChange);
    x.onEvent = (event) => this.handleEvent(event);
    this.subscribe();
    this.layout = this.readState();
  }

  get composited(): boolean {
    return this.compositor !== "none";
  }

  get locked(): boolean {
    return this.tracker.locked;
  }

  get blanked(): boolean {
    this.screenSaver ??= new ScreenSaver(this.context.x, this.context.setup.root);
    return this.screenSaver.active;
  }

  monitors(): readonly Monitor[] {
    return this.layout.monitors;
  }

  locate(which: "active" | "pointer" | "screen"): Monitor | undefined {
    const { screen, monitors } = this.layout;
    if (which === "screen") return screen;
    if (monitors.length === 1) return monitors[0];
    const pointed = monitorOfPointer(this.context, monitors);
    const focused = which === "active" ? monitorOfFocus(this.context, monitors, pointed) : undefined;
    return focused ?? pointed() ?? monitors.find((monitor) => monitor.primary);
  }

  resource(name: string): string | undefined {
    if (!this.resources.has(name)) this.resources.set(name, findResource(this.database, name));
    return this.resources.get(name);
  }

  manager(): string {
    const { x, setup, atoms } = this.context;
    if (this.managerName === undefined) {
      const [window = 0] = x.words(setup.root, atoms._NET_SUPPORTING_WM_CHECK)();
      this.managerName = x.property(window, atoms._NET_WM_NAME)()?.toString() ?? "";
    }
    return this.managerName;
  }

  createSurface(role: Role = {}): Surface {
    return createSurface(this, role);
  }

  close(): void {
    this.cancelUpdate?.();
    this.tracker.close();
    this.context.x.channel.close();
  }

  private subscribe(): void {
    const { randr, xfixes, compositorSelection } = this;
    const { x, setup } = this.context;
    const { root, firstRoot } = setup;
    for (const window of new Set([root, firstRoot]))
      x.send("ChangeWindowAttributes", window, { eventMask: ROOT_EVENTS });
    if (randr) {
      x.sendRaw(randr.opcode, QUERY_VERSION, [1, 5]);
      x.sendRaw(randr.opcode, RANDR_SELECT_INPUT, [root, RANDR_SCREEN_CRTC_AND_OUTPUT]);
    }
    if (xfixes) {
      x.sendRaw(xfixes.opcode, QUERY_VERSION, [2, 0]);
      x.sendRaw(xfixes.opcode, XFIXES_SELECT_SELECTION_INPUT, [root, compositorSelection, XFIXES_ANY_OWNER_CHANGE]);
    }
  }

  private readState(): MonitorLayout {
    const { x, setup, atoms } = this.context;
    const selection = x.ask("GetSelectionOwner", this.compositorSelection);
    // What all screens share is kept on the first one.
    const databases = [x.property(setup.firstRoot, ATOM.resources), x.property(setup.root, atoms.SCREEN_RESOURCES)];
    const layout = askLayout(x, setup.root, this.randr, this.xinerama);
    const owner = setup.translucent.depth === 32 && selection();
    const ownerClass = owner ? x.property(owner, ATOM.class) : undefined;
    this.database = databases.map((text) => text() ?? "").join("\n");
    this.resources.clear();
    this.managerName = undefined;
    const result = layout(Number.parseFloat(this.resource("Xft.dpi") ?? ""));
    this.compositor = !ownerClass ? "none" : /picom|compton/i.test(`${ownerClass()}`) ? "picom" : "other";
    return result;
  }

  private handleEvent(event: Buffer): void {
    const { x, setup, atoms } = this.context;
    const { randr, xfixes } = this;
    const type = event.readUInt8(0) & 0x7f;
    if (this.pointers.take(type, event)) return;
    const subject = event.readUInt32LE(8);
    const changed =
      this.screenSaver?.take(type, event) ||
      (randr !== undefined && (type === randr.firstEvent || type === randr.firstEvent + 1)) ||
      type === xfixes?.firstEvent ||
      (type === EVENT.configure && subject === setup.root) ||
      (type === EVENT.property &&
        [ATOM.resources, atoms.SCREEN_RESOURCES, atoms._NET_SUPPORTING_WM_CHECK].includes(subject));
    if (changed) this.cancelUpdate ??= after(0, () => x.channel.guard(() => this.update()));
    else this.tracker.handleEvent(type, subject);
  }

  private update(): void {
    this.cancelUpdate = undefined;
    this.layout = this.readState();
    this.tracker.invalidate();
    this.context.x.channel.flush();
    this.events.onChange();
  }
}

export function openX11(events: DisplayEvents): Display {
  const display = env("DISPLAY");
  if (!display) throw new OsdError("display", "no X display: DISPLAY is not set");
  const x = new Connection(display, events.onLost);
  return setUp(x.channel, () => new X11Display(x, events));
}
