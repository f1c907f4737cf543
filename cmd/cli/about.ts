import manifest from "../../package.json" with { type: "json" };

export const VERSION: string = manifest.version;
export const SUMMARY = "an on-screen display for text, bars and key presses, on X11 and Wayland";
