import type { KeyEntry } from "../../lib/settings/reference.ts";
import { SUMMARY } from "./about.ts";
import type { Manual } from "./command.ts";
import { allOptions, type Command } from "./command.ts";
import { type FileManual, fileManuals } from "./file-manuals.ts";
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

function page(
  name: string,
  section: number,
  summary: string,
  version: string,
  sections: Record<string, string[]>,
): string {
  const date = new Date().toISOString().slice(0, 10);
  const all = { NAME: [`${escaped(name)} \\-`, ...paragraph(summary)], ...sections };
  const body = Object.entries(all).flatMap(([title, lines]) => [`.SH ${title}`, ...lines]);
  return `${[`.TH ${name.toUpperCase()} ${section} ${date} "osd ${version}"`, ...body].join("\n")}\n`;
}

function commandPage(name: string, command: Command, version: string): string {
  return page(`osd-${name}`, 1, command.summary.charAt(0).toLowerCase() + command.summary.slice(1), version, {
    SYNOPSIS: verbatim(command.usage.map((form) => `osd ${name} ${form}`.trim())),
    DESCRIPTION: paragraph(command.description),
    ...("actions" in command && {
      COMMANDS: Object.entries(command.actions).flatMap(([word, action]) => tagged(word, action.description)),
    }),
    OPTIONS: Object.entries(allOptions(command)).flatMap(([long, option]) =>
      tagged(optionLabel(long, option), option.help),
    ),
    EXAMPLES: verbatim(command.examples),
    "SEE ALSO": [".BR osd (1),", ".BR osd (5)"],
  });
}

function keyLines({ path, type, help = "", default: usual }: KeyEntry): string[] {
  const facts = `Type: ${type}.${usual === undefined ? "" : ` Default: ${usual}.`}`;
  return [...tagged(path, `${help}.`), ".br", ...paragraph(facts)];
}

function filePage({ name, summary, sections }: FileManual, version: string): string {
  const bodies = sections.map(({ title, text = "", example, keys = [] }) => [
    title.toUpperCase(),
    [...paragraph(text), ...(example ? [".PP", ...verbatim(example)] : []), ...keys.flatMap(keyLines)],
  ]);
  const other = name === "osd" ? ".BR osd\\-panel (5)" : ".BR osd (5)";
  const seeAlso = [".BR osd (1),", ".BR osd\\-config (1),", other];
  return page(name, 5, summary, version, { ...Object.fromEntries(bodies), "SEE ALSO": seeAlso });
}

/** By their paths below the man folder. */
export function manPages(manual: Manual, version: string): Record<string, string> {
  const main = page("osd", 1, SUMMARY, version, {
    SYNOPSIS: verbatim(["osd COMMAND [OPTIONS]"]),
    DESCRIPTION: paragraph(
      `Called through a link named ${Object.keys(LINKS).join(", ")}, osd takes the options and files of that tool.`,
    ),
    COMMANDS: manual.flatMap(([name, command]) => tagged(name, `${command.summary}; see osd-${name}(1).`)),
    ENVIRONMENT: ENVIRONMENT.flatMap(([name, text]) => tagged(name, text)),
    "EXIT STATUS": paragraph("0 on success, 2 for a mistake on the command line, and 1 for any other failure."),
    "SEE ALSO": [".BR osd (5),", ".BR osd\\-panel (5)"],
  });
  return Object.fromEntries([
    ["man1/osd.1", main],
    ...manual.map(([name, command]) => [`man1/osd-${name}.1`, commandPage(name, command, version)]),
    ...fileManuals().map((file) => [`man5/${file.name}.5`, filePage(file, version)]),
  ]);
}
