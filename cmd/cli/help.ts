import type { Option } from "../../lib/options/option.ts";
import { SUMMARY } from "./about.ts";
import type { Manual } from "./command.ts";
import { allOptions, type Command } from "./command.ts";
import { table, wrap } from "./output.ts";

const WIDTH = 100;
const HELP_COLUMN = 34;

/** `-f, --font FONT`. */
export function optionLabel(name: string, { short, aliases = [], type, bare }: Option): string {
  const spellings = [...(short ? [`-${short}`] : []), ...[name, ...aliases].map((each) => `--${each}`)].join(", ");
  return type ? `${spellings}${bare === undefined ? ` ${type.name}` : `[=${type.name}]`}` : spellings;
}

function optionLines(name: string, option: Option): string {
  const label = `  ${option.short ? "" : "    "}${optionLabel(name, option)}`;
  const margin = `\n${" ".repeat(HELP_COLUMN)}`;
  const start = label.length + 2 > HELP_COLUMN ? label + margin : label.padEnd(HELP_COLUMN);
  return `${start}${wrap(option.help, WIDTH - HELP_COLUMN).join(margin)}\n`;
}

const summaries = (manual: Manual): string =>
  table(
    manual.map(([name, command]) => [name, command.summary]),
    "  ",
  );

export function commandHelp(program: string, command: Command): string {
  return [
    `Usage: ${command.usage.map((form) => `${program} ${form}`.trim()).join("\n       ")}\n`,
    `${wrap(command.description, WIDTH).join("\n")}\n`,
    ...("actions" in command ? [`Commands:\n${summaries(Object.entries(command.actions))}`] : []),
    `Options:\n${Object.entries(allOptions(command))
      .map(([name, option]) => optionLines(name, option))
      .join("")}`,
    `Examples:\n${command.examples.map((example) => `  ${example}\n`).join("")}`,
  ].join("\n");
}

export function mainHelp(manual: Manual): string {
  return `Usage: osd COMMAND [OPTIONS]\n\nosd is ${SUMMARY}.\n\nCommands:\n${summaries(manual)}\nosd COMMAND --help describes one, and osd --version shows the version.\n`;
}
