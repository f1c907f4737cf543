import { diagnose } from "../lib/setup/doctor.ts";
import type { Finding } from "../lib/setup/finding.ts";
import { defineCommand } from "./cli/command.ts";
import { BACKEND_OPTION } from "./cli/display-options.ts";
import { print, table, wrap } from "./cli/output.ts";

/** What a terminal of 80 columns has left. Only a long path or another program's complaint needs a second line. */
const TEXT_WIDTH = 57;

function rowsOf({ state, topic, text, fix }: Finding): string[][] {
  const lines = [text, ...(fix ? [`fix: ${fix}`] : [])].flatMap((each) => wrap(each, TEXT_WIDTH));
  return lines.map((line, index) => (index ? ["", "", line] : [state, topic, line]));
}

export const command = defineCommand({
  summary: "Find out why nothing shows",
  usage: ["[OPTIONS]"],
  description: `Checks the display, compositor, monitors, workspaces, fonts and icons, the back end and device of each
    control, the notification daemon, config files and the FIFO. Each problem comes with its fix, and makes the exit
    status 1.`,
  examples: ["osd doctor"],
  options: BACKEND_OPTION,

  async run({ options }) {
    const findings = await diagnose(options.backend);
    print(table(findings.flatMap(rowsOf)));
    if (findings.some((finding) => finding.state === "problem")) process.exitCode = 1;
  },
});
