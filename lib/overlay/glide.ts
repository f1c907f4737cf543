import { FRAME_MS } from "./overlay.ts";

/** Eases a bar's fill from where it is toward each new value. */
export class Glide {
  private from = 0;
  private to = 0;
  private start = 0;
  private duration = 0;

  /** A `duration` of 0 jumps. */
  aim(to: number, duration: number): void {
    this.from = this.position();
    this.to = to;
    // It starts a frame ago, so that the first frame has already moved.
    this.start = performance.now() - FRAME_MS;
    this.duration = this.from === to ? 0 : duration;
  }

  moving(): boolean {
    return performance.now() - this.start < this.duration;
  }

  position(): number {
    const left = 1 - (performance.now() - this.start) / this.duration;
    return left > 0 ? this.to + (this.from - this.to) * left ** 3 : this.to;
  }
}
