import type { Overlay } from "../overlay/overlay.ts";

/** Stops an overlay's timeout while the pointer is on it, and until the compositor has shown it. */
export class TimeoutHold {
  private readonly overlay: Overlay;
  private pointerIsOn = false;
  private framePending = false;
  private seen = false;

  constructor(overlay: Overlay) {
    this.overlay = overlay;
  }

  /** For new content, which nobody has seen yet. */
  restart(): void {
    this.seen = false;
    this.apply();
  }

  byPointer(isOn: boolean): void {
    this.pointerIsOn = isOn;
    this.apply();
  }

  onFrame(state: "sent" | "shown" | "dropped"): void {
    this.framePending = state === "sent";
    this.seen ||= state === "shown";
    this.apply();
  }

  private apply(): void {
    if (this.pointerIsOn || (this.framePending && !this.seen)) this.overlay.hold();
    else this.overlay.resume();
  }
}
