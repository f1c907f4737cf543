// Lets a watcher tell a change that a key press has shown from one that something else made.
import type { State } from "../controls/backend.ts";

const MAX_REMEMBERED = 64;

export const fingerprintOf = ({ units, muted, device, track }: State): string =>
  JSON.stringify([units, muted, device?.name, track?.status, track?.words]);

export class ShownLevels {
  private readonly shown: { control: string; fingerprint: string; time: number }[] = [];
  private readonly inProgress = new Map<Promise<unknown>, string>();

  /** Passes on a change whose result the caller shows. */
  record<Result extends { state: State }>(control: string, change: Promise<Result>): Promise<Result> {
    const recorded = change
      .then((result) => {
        if (this.shown.push({ control, fingerprint: fingerprintOf(result.state), time: Date.now() }) > MAX_REMEMBERED)
          this.shown.shift();
        return result;
      })
      .finally(() => this.inProgress.delete(recorded));
    this.inProgress.set(recorded, control);
    return recorded;
  }

  /** When a press last showed this state, in ms since 1970. It waits for those in progress, which may be its cause. */
  async timeOf(control: string, fingerprint: string): Promise<number | undefined> {
    await Promise.allSettled([...this.inProgress].flatMap(([change, name]) => (name === control ? [change] : [])));
    return this.shown.findLast((each) => each.control === control && each.fingerprint === fingerprint)?.time;
  }
}
