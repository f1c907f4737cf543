// Caps Lock or Num Lock on X11.
import { sessionX11 } from "../../desktop/window-manager.ts";
import { followKeyboard, type KeyboardState } from "../../desktop/xkb.ts";
import { OsdError, quote } from "../../system/error.ts";
import type { Backend, Open, State } from "../backend.ts";
import { Reported } from "../reported.ts";

export const open: Open = ({ name, subject }): Backend => {
  // XWayland learns of the lock keys only while one of its windows has the focus.
  const display = sessionX11();
  const keyboard = new Reported<KeyboardState>("the X server does not answer", (report) => {
    if (display === undefined) throw new OsdError("display", "XKB needs an X11 session");
    return followKeyboard(display, report);
  });

  async function read(): Promise<State> {
    const lock = subject.toLowerCase();
    if (lock !== "caps" && lock !== "num")
      throw new OsdError("config", `xkb must be "caps" or "num", not ${quote(subject)}`);
    return { units: Number((await keyboard.read())[lock]), full: 1, muted: false };
  }

  return {
    name,
    seesEveryChange: true,
    read,
    follow: (onChange) => (display === undefined ? undefined : keyboard.subscribe(onChange)),
    close: () => keyboard.close(),
  };
};
