import { describeMonitor } from "../lib/overlay/monitors.ts";
import { defineCommand } from "./cli/command.ts";
import { BACKEND_OPTION, openStage } from "./cli/display-options.ts";
import { NAMES_OPTION, printList } from "./cli/output.ts";

export const command = defineCommand({
  summary: "List the monitors",
  usage: ["[OPTIONS]"],
  description:
    "Lists each monitor's number, name, size in pixels, place and scale. --monitor takes the number or the name.",
  examples: ["osd monitors"],
  options: { ...BACKEND_OPTION, ...NAMES_OPTION },

  async run(call) {
    const { names } = call.options;
    const stage = await openStage(call);
    const active = stage.display.locate("active");
    const rows = stage.display
      .monitors()
      .map((monitor, index) => [
        names ? monitor.name : String(index + 1),
        monitor.name,
        ...describeMonitor(monitor),
        monitor === active ? "active" : "",
        monitor.description,
      ]);
    stage.close();
    printList(rows, names);
  },
});
