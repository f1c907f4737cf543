// X has no notion of a locked screen, so a locker is known by its window.
import { intersect } from "../../render/box.ts";
import type { Monitor } from "../display.ts";
import type { TopLevel } from "./top-levels.ts";
import type { WindowContext } from "./window.ts";

const LOCKER_NAME = /^(i3|xsecure|slim|sx|sf|meta|[asx])lock\b|screen[- ]?(saver|lock)|lock[- ]?screen|\blocker\b/i;
/** xsecurelock leaves a pixel free all round. */
const LEAST_COVER = 0.95;
const FOCUS_CHANGE = 0x200000;
const ASYNCHRONOUS = 1;
const ALREADY_GRABBED = 1;

export interface Lock {
  locked: boolean;
  /** A window that is a locker for as long as someone holds the keyboard. Focus events say when that changes. */
  suspect?: number;
}

function coversMonitor({ box }: TopLevel, monitors: readonly Monitor[]): boolean {
  return monitors.some((monitor) => {
    const { width, height } = intersect(box, monitor.box);
    return width * height >= LEAST_COVER * monitor.box.width * monitor.box.height;
  });
}

/** A grab in a window that is not mapped always fails, and the refusal says whether another is in force. */
function keyboardIsGrabbed({ x, setup }: WindowContext): boolean {
  const probe = x.newId();
  x.send("CreateWindow", probe, setup.root, 0, 0, 1, 1, 0, 0, 0, 0, { overrideRedirect: 1 });
  const status = x.ask("GrabKeyboard", probe, 0, 0, ASYNCHRONOUS, ASYNCHRONOUS);
  x.free("DestroyWindow", probe);
  return status() === ALREADY_GRABBED;
}

export function readLock(context: WindowContext, windows: readonly TopLevel[], monitors: readonly Monitor[]): Lock {
  const { x } = context;
  const covers = windows.filter((window) => window.unmanaged && coversMonitor(window, monitors));
  const namesOf = ({ classes, title }: TopLevel): string[] => (classes.length || !title ? classes : [title]);
  if (covers.some((window) => namesOf(window).some((name) => LOCKER_NAME.test(name)))) return { locked: true };
  // slock gives no name, and games do. Nor do some window managers' frames, but those hold a window.
  const suspect = covers.findLast(
    (window) => namesOf(window).length === 0 && x.ask("QueryTree", window.id)()?.children.length === 0,
  )?.id;
  if (!suspect) return { locked: false };
  x.send("ChangeWindowAttributes", suspect, { eventMask: FOCUS_CHANGE });
  return { locked: keyboardIsGrabbed(context), suspect };
}
