import { BarOverlay } from "../overlay/bar.ts";
import { Overlay } from "../overlay/overlay.ts";
import type { Stage } from "../overlay/stage.ts";
import { TextOverlay } from "../overlay/text.ts";
import { type Box, inset, intersect, isEmpty, moved } from "../render/box.ts";
import { moveDown, type Scene } from "../render/scene.ts";
import { after, type Cancel } from "../system/loop.ts";
import type { DrawContext } from "../widgets/context.ts";
import type { Notice } from "./looks.ts";

const SPACING = 10;

/** One card, text or image on screen. */
interface Slot {
  overlay: Overlay;
  bar: BarOverlay;
  /** Where it stands on each monitor. */
  places: Map<string, Box>;
}

/** The slots of one message. */
export interface Entry {
  readonly id: string | symbol | undefined;
  slots: Slot[];
  shownAt: number;
}

/** Messages on screen, oldest first. Each keeps clear of those before it, and moves up when one of them goes. */
export class Stack {
  entries: Entry[] = [];
  private readonly stage: Stage;
  private readonly onCrowded: () => void;
  private pendingLayout: Cancel | undefined;
  private crowded = false;

  /** `onCrowded` is called when the messages no longer fit on the screen. */
  constructor(stage: Stage, onCrowded: () => void) {
    this.stage = stage;
    this.onCrowded = onCrowded;
  }

  find(id: Entry["id"]): Entry | undefined {
    return id === undefined ? undefined : this.entries.find((entry) => entry.id === id);
  }

  /** With the id of a message on screen, draws into that one's surfaces, so nothing blinks. */
  show(id: Entry["id"], notices: readonly Notice[]): void {
    const entry = this.find(id) ?? { id, slots: [], shownAt: performance.now() };
    if (!this.entries.includes(entry)) this.entries.push(entry);
    for (const slot of entry.slots.slice(notices.length)) slot.overlay.hide();
    notices.forEach((notice, index) => {
      const slot = entry.slots[index] ?? this.addSlot(entry);
      if ("content" in notice) slot.bar.show(notice.content, { style: notice.style });
      else {
        const text = new TextOverlay(this.stage, notice.look, slot.overlay);
        for (const [line, row] of notice.rows.entries()) text.set(line, row);
        text.show();
      }
    });
    this.layOutSoon();
  }

  remove(entry: Entry, gently: boolean): void {
    for (const { overlay } of [...entry.slots]) {
      if (gently) overlay.leave();
      else overlay.hide();
    }
  }

  private addSlot(entry: Entry): Slot {
    const overlay = new Overlay(this.stage);
    const slot: Slot = { overlay, bar: new BarOverlay(this.stage, overlay), places: new Map() };
    overlay.arrange = (scene, context) => this.keepClear(slot, scene, context);
    overlay.onHidden = () => {
      overlay.dispose();
      entry.slots = entry.slots.filter((other) => other !== slot);
      this.entries = this.entries.filter((other) => other.slots.length > 0);
      this.layOutSoon();
    };
    entry.slots.push(slot);
    return slot;
  }

  /** Slides the scene away from its nearer edge, past every older slot in its way. */
  private keepClear(slot: Slot, scene: Scene, { screen, scale, monitor: [name] }: DrawContext): Scene {
    const slots = this.entries.flatMap((entry) => entry.slots);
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

  private layOutSoon(): void {
    this.pendingLayout ??= after(0, () => {
      this.pendingLayout = undefined;
      this.crowded = false;
      for (const { overlay } of this.entries.flatMap((entry) => entry.slots)) overlay.repaint();
      if (this.crowded) this.onCrowded();
    });
  }
}
