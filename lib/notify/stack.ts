import type { PointerEvent, Role } from "../display/display.ts";
import { BarOverlay } from "../overlay/bar.ts";
import { Overlay } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import { TextOverlay } from "../overlay/text.ts";
import { type Box, inset, intersect, isEmpty, moved, NO_BOX } from "../render/box.ts";
import { moveDown, type Scene } from "../render/scene.ts";
import { after, type Cancel } from "../system/loop.ts";
import type { DrawContext } from "../widgets/context.ts";
import { type ClickHandler, NoticeCard } from "./card.ts";
import { TimeoutHold } from "./hold.ts";
import type { Look } from "./looks.ts";

const SPACING = 10;

/** One card, text or image on screen. */
interface Slot {
  overlay: Overlay;
  bar: BarOverlay;
  card: NoticeCard;
  hold: TimeoutHold;
  clickable: boolean;
  /** Where it stands on each monitor. */
  places: Map<string, Box>;
}

interface ShowOptions {
  /** Without it, clicks pass through. */
  onClick?: ClickHandler;
  /** Changes only the look of what is on screen. */
  keepTimeout?: boolean;
}

interface StackEvents {
  /** The notices no longer fit on the screen. */
  onCrowded(): void;
  /** The last part of a notice has left the screen. */
  onGone(key: number): void;
}

/** The notices on screen, oldest first. Each keeps clear of those before it, and moves up when one of them goes. */
export class Stack {
  private readonly entries = new Map<number, Slot[]>();
  private readonly stage: Stage;
  private readonly events: StackEvents;
  /** The stack is laid out again from the first of these keys on. */
  private readonly changed = new Set<number>();
  private pendingLayout: Cancel | undefined;
  private crowded = false;
  private readonly unsubscribe: Cancel;

  constructor(stage: Stage, events: StackEvents) {
    this.stage = stage;
    this.events = events;
    this.unsubscribe = stage.onChange(() => this.layOutAllSoon());
  }

  /** The keys of all that is on screen, what fades out included. */
  get keys(): number[] {
    return [...this.entries.keys()];
  }

  /** With the key of a notice on screen, draws into that one's surfaces, so nothing blinks. */
  show(key: number, looks: readonly Look[], { onClick, keepTimeout = false }: ShowOptions = {}): void {
    // Asked for first, the layout takes the place of each overlay's own frame.
    this.layOutSoon(key);
    const old = this.slotsOf(key);
    const used = looks.map((look, index) => {
      const reusable = old[index]?.clickable === (onClick !== undefined) ? old[index] : undefined;
      const slot = reusable ?? this.addSlot(key, onClick !== undefined);
      slot.card.onClick = onClick;
      if (!keepTimeout) slot.hold.restart();
      this.draw(slot, look, keepTimeout);
      return slot;
    });
    for (const slot of old) if (!used.includes(slot)) slot.overlay.hide();
  }

  moveToEnd(key: number): void {
    const slots = this.entries.get(key);
    if (!slots || this.keys.at(-1) === key) return;
    const next = this.keys[this.keys.indexOf(key) + 1] ?? key;
    this.entries.delete(key);
    this.entries.set(key, slots);
    this.layOutSoon(next);
  }

  remove(key: number, fading: boolean): void {
    for (const { overlay } of this.slotsOf(key)) {
      if (fading) overlay.leave();
      else overlay.hide();
    }
  }

  /** Reports nothing more, and leaves the surfaces to the stage's own closing. */
  close(): void {
    this.pendingLayout?.();
    this.unsubscribe();
    for (const { overlay } of this.allSlots()) overlay.onHidden = () => undefined;
    this.entries.clear();
  }

  private draw({ card, bar, overlay }: Slot, look: Look, keepTimeout: boolean): void {
    if ("card" in look) card.show(look, keepTimeout);
    else if ("rows" in look) {
      const text = new TextOverlay(this.stage, look.textLook, overlay);
      for (const [line, row] of look.rows.entries()) text.set(line, row);
      if (keepTimeout) text.update();
      else text.show();
    } else if (keepTimeout) bar.restyle({ style: look.style });
    else bar.show(look.content, { style: look.style });
  }

  private slotsOf(key: number): Slot[] {
    return this.entries.get(key) ?? [];
  }

  private allSlots(): Slot[] {
    return [...this.entries.values()].flat();
  }

  private addSlot(key: number, clickable: boolean): Slot {
    const { stage } = this;
    const onPointer = (event: PointerEvent): void => {
      const { x, y } = slot.places.get(event.monitor.name) ?? NO_BOX;
      slot.card.point(event, { x, y });
    };
    const onFrame: Role["onFrame"] = (state) => slot.hold.onFrame(state);
    const overlay = new Overlay(stage, clickable ? { onPointer, onFrame } : { onFrame });
    const hold = new TimeoutHold(overlay);
    const slot: Slot = {
      overlay,
      bar: new BarOverlay(stage, overlay),
      card: new NoticeCard(stage, overlay, hold),
      hold,
      clickable,
      places: new Map(),
    };
    overlay.arrange = (scene, context) => this.keepClear(slot, scene, context);
    overlay.onHidden = () => {
      overlay.dispose();
      const others = this.slotsOf(key).filter((other) => other !== slot);
      this.layOutAllSoon();
      if (others.length) this.entries.set(key, others);
      else if (this.entries.delete(key)) this.events.onGone(key);
    };
    this.entries.set(key, [...this.slotsOf(key), slot]);
    return slot;
  }

  /** Slides the scene away from its nearer edge, past every older slot in its way. */
  private keepClear(slot: Slot, scene: Scene, { screen, scale, monitor: [name] }: DrawContext): Scene {
    const slots = this.allSlots();
    const taken = slots.slice(0, slots.indexOf(slot)).flatMap((older) => older.places.get(name) ?? []);
    const gap = Math.round(SPACING * scale);
    const downward = scene.box.y + scene.box.height / 2 <= screen.height / 2;
    let place = scene.box;
    for (;;) {
      const blocker = taken.find((other) => !isEmpty(other) && !isEmpty(intersect(inset(other, -gap), place)));
      if (!blocker) break;
      place = moved(
        place,
        0,
        downward ? blocker.y + blocker.height + gap - place.y : blocker.y - gap - place.height - place.y,
      );
    }
    slot.places.set(name, place);
    slot.card.placed(name, place);
    const shift = place.y - scene.box.y;
    if (shift === 0) return scene;
    if (place.y >= 0 && place.y + place.height <= screen.height) return moveDown(scene, shift);
    this.crowded = true;
    return { ...scene, box: { ...place, height: 0 } };
  }

  private layOutAllSoon(): void {
    for (const key of this.entries.keys()) this.layOutSoon(key);
  }

  private layOutSoon(from: number): void {
    this.changed.add(from);
    this.pendingLayout ??= after(0, () => {
      this.pendingLayout = undefined;
      this.crowded = false;
      const keys = [...this.entries.keys()];
      const first = keys.findIndex((key) => this.changed.has(key));
      this.changed.clear();
      if (first < 0) return;
      for (const { overlay, places } of keys.slice(first).flatMap((key) => this.slotsOf(key))) {
        // It may have left a monitor.
        places.clear();
        overlay.repaint();
      }
      if (this.crowded) this.events.onCrowded();
    });
  }
}
