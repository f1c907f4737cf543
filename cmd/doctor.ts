import { diagnose } from "../lib/setup/doctor.ts";
import { defineCommand } from "./cli/command.ts";
import { BACKEND_OPTION } from "./cli/display-options.ts";
import { print, table } from "./cli/output.ts";

export const command = defineCommand({
  summary: "Find out why nothing shows",
  usage: ["[OPTIONS]"],
  description: `Checks the display, compositor, monitors, fonts, mixer, backlight, config files and FIFO. Each problem
    comes with its fix, and makes the exit status 1.`,
  examples: ["osd doctor"],
  options: BACKEND_OPTION,

  async run({ options }) {
    const findings = await diagnose(options.backend);
    print(
      table(
        findings.flatMap(({ state, topic, text, fix }) => [
          [state, topic, text],
          ...(fix ? [["", "", `fix: ${fix}`]] : []),
        ]),
      ),
    );
    if (findings.some((finding) => finding.state === "problem")) process.exitCode = 1;
  },
});
