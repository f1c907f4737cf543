/** The distance that libinput gives one click of a wheel. */
const STEP = 15;

/** Turns one axis's scrolling into whole steps: a wheel's clicks as they are, and a touchpad's distances summed. */
export class Wheel {
  private clicks = 0;
  private distance = 0;

  /** A wheel announces its clicks before their distance. */
  click(clicks: number): void {
    this.clicks = clicks;
  }

  /** Returns the steps that this completes. */
  scroll(distance: number): number {
    const { clicks } = this;
    const sum = distance * this.distance < 0 ? distance : this.distance + distance;
    this.clicks = 0;
    this.distance = clicks ? 0 : sum % STEP;
    return clicks || Math.trunc(sum / STEP);
  }

  stop(): void {
    this.distance = 0;
  }
}
