import { SUMMARY } from "./about.ts";
import type { Manual } from "./command.ts";
import { allOptions, type Command } from "./command.ts";
import { optionLabel } from "./help.ts";
import { LINKS } from "./links.ts";
import { wrap } from "./output.ts";

const ENVIRONMENT = [
  ["WAYLAND_DISPLAY, WAYLAND_SOCKET, DISPLAY", "The display to draw on. Wayland is tried first."],
  ["XDG_CONFIG_HOME", "Holds osd/config.toml or osd/config.cfg, and osd/panel.yml. The default is ~/.config."],
  ["XDG_RUNTIME_DIR", "Holds the private folder for the FIFO and the socket."],
  ["PULSE_SERVER, DBUS_SESSION_BUS_ADDRESS", "The sound server and the session bus, if not the usual ones."],
  ["OSD_ICON_THEME", "The icon theme, in place of the one that the desktop's settings name."],
  ["OSD_TOKEN", "The shared token of osd serve and osd send."],
] as const;

function escaped(text: string): string {
  return text
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replace(/[^ -~]/g, (char: string) => `\\[u${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}]`)
    .replace(/^[.']/, "\\&$&");
}

const paragraph = (text: string): string[] => wrap(text, 60).map(escaped);
const tagged = (tag: string, text: string): string[] => [".TP", `\\fB${escaped(tag)}\\fR`, ...paragraph(text)];
const verbatim = (lines: readonly string[]): string[] => [".nf", ...lines.map(escaped), ".fi"];

function page(name: string, summary: string, version: string, sections: Record<string, string[]>): string {
  const date = new Date().toISOString().slice(0, 10);
  const all = { NAME: [`${escaped(name)} \\-`, ...paragraph(summary)], ...sections };
  const body = Object.entries(all).flatMap(([title, lines]) => [`.SH ${title}`, ...lines]);
  return `${[`.TH ${name.toUpperCase()} 1 ${date} "osd ${version}"`, ...body].join("\n")}\n`;
}

function commandPage(name: string, command: Command, version: string): string {
  return page(`osd-${name}`, command.summary.charAt(0).toLowerCase() + command.summary.slice(1), version, {
    SYNOPSIS: verbatim(command.usage.map((form) => `osd ${name} ${form}`.trim())),
    DESCRIPTION: paragraph(command.description),
    ...("actions" in command && {
      COMMANDS: Object.entries(command.actions).flatMap(([word, action]) => tagged(word, action.description)),
    }),
    OPTIONS: Object.entries(allOptions(command)).flatMap(([long, option]) =>
      tagged(optionLabel(long, option), option.help),
    ),
    EXAMPLES: verbatim(command.examples),
    "SEE ALSO": [".BR osd (1)"],
  });
}

/** By file name. */
export function manPages(manual: Manual, version: string): Record<string, string> {
  const main = page("osd", SUMMARY, version, {
    SYNOPSIS: verbatim(["osd COMMAND [OPTIONS]"]),
    DESCRIPTION: paragraph(
      `Called through a link named ${Object.keys(LINKS).join(", ")}, osd takes the options and files of that tool.`,
    ),
    COMMANDS: manual.flatMap(([name, command]) => tagged(name, `${command.summary}; see osd-${name}(1).`)),
    ENVIRONMENT: ENVIRONMENT.flatMap(([name, text]) => tagged(name, text)),
    "EXIT STATUS": paragraph("0 on success, 2 for a mistake on the command line, and 1 for any other failure."),
  });
  return Object.fromEntries([
    ["osd.1", main],
    ...manual.map(([name, command]) => [`osd-${name}.1`, commandPage(name, command, version)]),
  ]);
}
