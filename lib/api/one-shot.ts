// The library's functions that open a display, do one thing and close it.

import { BarOverlay } from "../overlay/bar.ts";
import { checkText } from "../overlay/checks.ts";
import { MESSAGE_TIMING, TextOverlay } from "../overlay/text.ts";
import type { Size } from "../render/box.ts";
import { isScreenSize, MAX_SCREEN_SIDE, SCREEN_LIMITS } from "../render/geometry.ts";
import { record, whole } from "../settings/read.ts";
import { OsdError } from "../system/error.ts";
import { MESSAGE_TEXT } from "../widgets/text-style.ts";
import { optionalArgument, requireObject, requireString } from "./arguments.ts";
import { barContent, barSettings, checked, textLook } from "./options.ts";
import { Session } from "./session.ts";
import type { DisplayOptions, MonitorInfo, PngOptions, TextOptions } from "./types.ts";

const readScreen = record<Size>({ width: whole(1, MAX_SCREEN_SIDE), height: whole(1, MAX_SCREEN_SIDE) });

function screenSize(given: Size): Size {
  const size = checked(readScreen, requireObject("screen", given), { width: 0, height: 0 });
  if (!isScreenSize(size)) throw new OsdError("argument", `screen must have a width and a height, of ${SCREEN_LIMITS}`);
  return size;
}

function displayMessage(session: Session, text: string, options: TextOptions): void {
  const look = textLook({ style: MESSAGE_TEXT, ...MESSAGE_TIMING }, options);
  checkText(look.style, text);
  session.requireMonitor(look.monitor);
  if (text) session.stage.requireFont(look.style.font);
  const panel = new TextOverlay(session.stage, look, session.overlay);
  panel.set(0, text);
  session.change(() => panel.show());
}

/** Shows one message as `osd show` does, and resolves when it has gone. */
export async function showMessage(text: string, options: TextOptions & DisplayOptions = {}): Promise<void> {
  requireString("the text", text);
  // biome-ignore lint/complexity/noArguments: a third parameter would show in the public types
  const { backend, scale, onWarning, ...rest } = optionalArgument("the options", options, arguments);
  const session = new Session({ backend, scale, onWarning });
  try {
    displayMessage(session, text, rest);
    await session.hidden();
  } finally {
    session.close();
  }
}

/** Draws a message (`text`) or a bar (`value`) on a transparent screen, and returns the PNG file's bytes. */
export function renderPng(options: PngOptions): Uint8Array {
  const { screen, scale, onWarning, ...subject } = requireObject("the options", options);
  if (!("text" in subject || "value" in subject)) throw new OsdError("argument", "the options need a text or a value");
  let file: Uint8Array = new Uint8Array(0);
  const png = (bytes: Uint8Array): void => {
    file = bytes;
  };
  const session = new Session({ scale, onWarning }, { png, screen: screen ? screenSize(screen) : undefined });
  try {
    if ("text" in subject) {
      const { text, ...look } = subject;
      displayMessage(session, requireString("text", text), look);
    } else {
      const { value, alternate, label, icon, ...look } = subject;
      const { style, max } = barSettings(look);
      const bar = new BarOverlay(session.stage, session.overlay);
      session.change(() => bar.show(barContent(value, { alternate, label, icon }, max), { style }));
    }
  } finally {
    session.close();
  }
  return file;
}

export function listMonitors(options: DisplayOptions = {}): MonitorInfo[] {
  const session = new Session(requireObject("the options", options));
  session.close();
  return session.stage.display.monitors().map(({ name, box, scale, primary }) => ({ name, ...box, scale, primary }));
}
