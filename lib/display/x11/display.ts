import type { FontServer } from "../../render/glyphs.ts";
import { OsdError } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { env } from "../../system/paths.ts";
import { setUp } from "../channel.ts";
import type { Display, DisplayEvents, Frame, Monitor, Role, Surface } from "../display.ts";
import { askAtoms } from "./atoms.ts";
import { Connection, type Extension } from "./connection.ts";
import { Dock } from "./dock.ts";
import { fontServer } from "./fonts.ts";
import { type Layout, monitorOfFocus, monitorOfPointer, readLayout } from "./monitors.ts";
import { deliver, readPointing } from "./pointer.ts";
import { ATOM } from "./requests.ts";
import { Stacking } from "./stacking.ts";
import { OverlayWindow, type WindowContext } from "./window.ts";

const [MAP_NOTIFY, CONFIGURE_NOTIFY, CIRCULATE_NOTIFY, PROPERTY_NOTIFY] = [19, 22, 26, 28];
const ROOT_AND_ITS_PROPERTIES = 0x20000 | 0x400000;
const ITS_CHILDREN = 0x80000;
const QUERY_VERSION = 0;
const RANDR_SELECT_INPUT = 4;
const RANDR_SCREEN_CRTC_AND_OUTPUT = 7;
const XFIXES_SELECT_SELECTION_INPUT = 2;
const XFIXES_ANY_OWNER_CHANGE = 7;

class X11Display implements Display {
  readonly name: string;
  readonly live: boolean = true;
  readonly scalesClients: boolean = false;
  readonly fonts: FontServer;
  composited: boolean = false;
  private readonly x: Connection;
  private readonly events: DisplayEvents;
  private readonly root: number;
  private readonly windows: WindowContext;
  private readonly stacking: Stacking;
  readonly kind = "x11";
  private managerName: string | undefined;
  private readonly pointable = new Map<object, { id: number | undefined; role: Role; frame: Frame }>();
  private readonly randr: Extension | undefined;
  private readonly xinerama: Extension | undefined;
  private readonly xfixes: Extension | undefined;
  private readonly compositorSelection: number;
  private readonly activeWindow: number;
  private layout: Layout;
  private stale = false;
  private cancelReaction: Cancel | undefined;

  constructor(x: Connection, events: DisplayEvents) {
    const setup = x.greet();
    this.name = x.channel.name;
    this.x = x;
    this.events = events;
    this.root = setup.root;
    this.fonts = fontServer(x, setup);
    this.stacking = new Stacking(x, setup.root);
    const extensions = ["SHAPE", "RANDR", "XINERAMA", "XFIXES"].map((name) => x.extension(name));
    const selection = x.atom(`_NET_WM_CM_S${x.screenNumber}`);
    const atoms = askAtoms(x);
    const [shape, randr, xinerama, xfixes] = extensions.map((pending) => pending());
    this.randr = randr;
    this.xinerama = xinerama;
    this.xfixes = xfixes;
    this.compositorSelection = selection();
    this.activeWindow = atoms()._NET_ACTIVE_WINDOW;
    this.windows = { x, setup, shape, colormap: x.newId(), gc: x.newId(), atoms: atoms() };
    const sample = x.newId();
    x.send("CreatePixmap", sample, setup.root, setup.visual.depth, 1, 1);
    x.send("CreateGC", this.windows.gc, sample, { graphicsExposures: 0 });
    x.send("CreateColormap", this.windows.colormap, setup.root, setup.visual.id, 0);
    if (!shape) events.warn(`${this.name} lacks the Shape extension: the overlay is a solid box and takes clicks`);
    this.subscribe();
    this.layout = this.survey();
    x.onEvent = (event) => this.notice(event);
  }

  monitors(): readonly Monitor[] {
    return this.layout.monitors;
  }

  locate(which: "active" | "pointer" | "screen"): Monitor | undefined {
    const { screen, monitors } = this.layout;
    if (which === "screen") return screen;
    if (monitors.length === 1) return monitors[0];
    const focused = which === "active" ? monitorOfFocus(this.x, this.root, this.activeWindow, monitors) : undefined;
    return focused ?? monitorOfPointer(this.x, this.root, monitors) ?? monitors.find((monitor) => monitor.primary);
  }

  createSurface(role: Role = {}): Surface {
    const dock = role.panel && new Dock(this.windows, role, role.panel.edge);
    let window: OverlayWindow | undefined;
    const key = {};
    return {
      present: (frame) => {
        if (dock) dock.present(frame, this.layout, this.manager());
        else {
          if (!window) {
            window = new OverlayWindow(this.windows, role);
            this.stacking.shown.add(window);
            this.selectRootEvents();
          }
          window.present(frame, this.composited);
        }
        this.pointable.set(key, { id: dock?.id ?? window?.id, role, frame });
        this.x.channel.flush();
      },
      hide: () => {
        this.pointable.delete(key);
        dock?.hide();
        if (window) {
          window.hide();
          this.stacking.shown.delete(window);
          window = undefined;
          this.selectRootEvents();
        }
        this.x.channel.flush();
      },
    };
  }

  private manager(): string {
    const { x, atoms } = this.windows;
    this.managerName ??= `${x.property(x.words(this.root, atoms._NET_SUPPORTING_WM_CHECK)()[0] ?? 0, atoms._NET_WM_NAME)() ?? ""}`;
    return this.managerName;
  }

  close(): void {
    this.cancelReaction?.();
    this.x.channel.close();
  }

  private subscribe(): void {
    const { x, root, randr, xfixes } = this;
    this.selectRootEvents();
    if (randr) {
      x.sendRaw(randr.opcode, QUERY_VERSION, [1, 5]);
      x.sendRaw(randr.opcode, RANDR_SELECT_INPUT, [root, RANDR_SCREEN_CRTC_AND_OUTPUT]);
    }
    if (xfixes) {
      x.sendRaw(xfixes.opcode, QUERY_VERSION, [2, 0]);
      x.sendRaw(xfixes.opcode, XFIXES_SELECT_SELECTION_INPUT, [
        root,
        this.compositorSelection,
        XFIXES_ANY_OWNER_CHANGE,
      ]);
    }
  }

  /** Other windows' doings wake us only while there is something that they could cover. */
  private selectRootEvents(): void {
    const eventMask = ROOT_AND_ITS_PROPERTIES | (this.stacking.shown.size ? ITS_CHILDREN : 0);
    this.x.send("ChangeWindowAttributes", this.root, { eventMask });
  }

  private survey(): Layout {
    const owner = this.x.ask("GetSelectionOwner", this.compositorSelection);
    const layout = readLayout(this.x, this.root, this.randr, this.xinerama);
    this.composited = Boolean(owner()) && this.windows.setup.visual.depth === 32;
    return layout;
  }

  private notice(event: Buffer): void {
    const type = event.readUInt8(0) & 0x7f;
    const pointing = readPointing(type, event);
    if (pointing) {
      after(0, () => {
        const target = [...this.pointable.values()].find(({ id }) => id === pointing.window);
        if (target) this.x.channel.guard(() => deliver(pointing, target.role, target.frame));
      });
      return;
    }
    const subject = event.readUInt32LE(8);
    const fromRandr =
      this.randr !== undefined && (type === this.randr.firstEvent || type === this.randr.firstEvent + 1);
    const changed =
      fromRandr ||
      type === this.xfixes?.firstEvent ||
      (type === CONFIGURE_NOTIFY && subject === this.root) ||
      (type === PROPERTY_NOTIFY && [ATOM.resources, this.windows.atoms._NET_SUPPORTING_WM_CHECK].includes(subject));
    const restacked = [MAP_NOTIFY, CONFIGURE_NOTIFY, CIRCULATE_NOTIFY].includes(type) && !this.stacking.owns(subject);
    this.stale ||= changed;
    if (changed || restacked) this.cancelReaction ??= after(0, () => this.x.channel.guard(() => this.react()));
  }

  private react(): void {
    this.cancelReaction = undefined;
    if (this.stale) {
      this.stale = false;
      this.managerName = undefined;
      this.layout = this.survey();
      this.events.onChange();
    }
    this.stacking.raiseIfCovered();
    this.x.channel.flush();
  }
}

export function openX11(events: DisplayEvents): Display {
  const display = env("DISPLAY");
  if (!display) throw new OsdError("display", "no X display: DISPLAY is not set");
  const x = new Connection(display, events.onLost);
  return setUp(x.channel, () => new X11Display(x, events));
}
