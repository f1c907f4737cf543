import type { PointerEvent } from "../display/display.ts";
import { BarOverlay } from "../overlay/bar.ts";
import { Overlay } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import { TextOverlay } from "../overlay/text.ts";
import { type Box, inset, intersect, isEmpty, moved, NO_BOX } from "../render/box.ts";
import { moveDown, type Scene } from "../render/scene.ts";
import { after, type Cancel } from "../system/loop.ts";
import type { DrawContext } from "../widgets/context.ts";
import { Card } from "./card.ts";
import type { Key } from "./item.ts";
import type { Notice } from "./looks.ts";

const SPACING = 10;

/** One card, text or image on screen. */
interface Slot {
  overlay: Overlay;
  bar: BarOverlay;
  card: Card;
  /** Where it stands on each monitor. */
  places: Map<string, Box>;
}

interface StackEvents {
  /** The messages no longer fit on the screen. */
  onCrowded(): void;
  /** The last of a message has left the screen. */
  onGone(key: Key): void;
}

/** Messages on screen, oldest first. Each keeps clear of those before it, and moves up when one of them goes. */
export class Stack {
  private readonly entries = new Map<Key, Slot[]>();
  private readonly stage: Stage;
  private readonly events: StackEvents;
  /** The messages from which on the stack is to be laid out again. */
  private readonly changed = new Set<Key>();
  private pendingLayout: Cancel | undefined;
  private crowded = false;

  constructor(stage: Stage, events: StackEvents) {
    this.stage = stage;
    this.events = events;
    stage.onChange(() => this.layOutAllSoon());
  }

  has(key: Key): boolean {
    return this.entries.has(key);
  }

  /** With the key of a message on screen, draws into that one's surfaces, so nothing blinks. */
  show(key: Key, notices: readonly Notice[]): void {
    // Asked for first, the layout takes the place of each overlay's own frame.
    this.layOutSoon(key);
    for (const slot of this.slotsOf(key).slice(notices.length)) slot.overlay.hide();
    notices.forEach((notice, index) => {
      const slot = this.slotsOf(key)[index] ?? this.addSlot(key, "notification" in notice);
      if ("notification" in notice) slot.card.show(notice);
      else if ("content" in notice) slot.bar.show(notice.content, { style: notice.style });
      else {
        const text = new TextOverlay(this.stage, notice.look, slot.overlay);
        for (const [line, row] of notice.rows.entries()) text.set(line, row);
        text.show();
      }
    });
  }

  remove(key: Key, gently: boolean): void {
    for (const { overlay } of this.slotsOf(key)) {
      if (gently) overlay.leave();
      else overlay.hide();
    }
  }

  private slotsOf(key: Key): Slot[] {
    return this.entries.get(key) ?? [];
  }

  private allSlots(): Slot[] {
    return [...this.entries.values()].flat();
  }

  private addSlot(key: Key, clickable: boolean): Slot {
    const { stage } = this;
    const onPointer = (event: PointerEvent): void => {
      const { x, y } = slot.places.get(event.monitor.name) ?? NO_BOX;
      slot.card.point({ ...event, x: event.x - x, y: event.y - y });
    };
    const overlay = new Overlay(stage, clickable ? { onPointer } : {});
    const slot: Slot = {
      overlay,
      bar: new BarOverlay(stage, overlay),
      card: new Card(stage, overlay),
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
    const shift = place.y - scene.box.y;
    if (shift === 0) return scene;
    if (place.y >= 0 && place.y + place.height <= screen.height) return moveDown(scene, shift);
    this.crowded = true;
    return { ...scene, box: { ...place, height: 0 } };
  }

  private layOutAllSoon(): void {
    for (const key of this.entries.keys()) this.layOutSoon(key);
  }

  private layOutSoon(from: Key): void {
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
