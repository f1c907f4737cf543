export { VERSION } from "../../lib/system/version.ts";

export const SUMMARY = "an on-screen display for text, bars and key presses, on X11 and Wayland";
