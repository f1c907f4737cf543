// What the X11 and Wayland test servers have in common.
import { asleep, until } from "./process.ts";

export class Screen {
  /** Resolves to the first screenshot that passes. */
  until(passes, what = String(passes)) {
    let last;
    const probe = async () => {
      last = await this.shot();
      return passes(last) && last;
    };
    return until(
      probe,
      () => `${typeof what === "function" ? what(last) : what}; the screen shows ${JSON.stringify(last.bounds())}`,
    );
  }

  shown() {
    return this.until((picture) => picture.bounds(), "something on screen");
  }

  cleared() {
    return this.until((picture) => !picture.bounds(), "an empty screen");
  }

  matches(expected, tolerance = 0) {
    return this.until(
      (picture) => picture.differences(expected, tolerance) === 0,
      (last) =>
        `the picture at ${JSON.stringify(expected.bounds())}, from which ${last.differences(expected, tolerance)} pixels differ`,
    );
  }

  /** The picture of a program that has come to rest. */
  async restingPicture(program) {
    await this.shown();
    await asleep(program.pid);
    return this.shot();
  }
}
