import type { ToolCommand } from "../../lib/compat/tool.ts";
import { type Action, defineCommand } from "./command.ts";
import { DISPLAY_OPTIONS, finish, openStage } from "./display-options.ts";

/** The command of an older tool that brings its own options. */
export function toolCommand({ start, options, ...described }: ToolCommand): Action {
  return defineCommand({
    ...described,
    options: { ...options, ...DISPLAY_OPTIONS },
    async run(call) {
      const stage = await openStage(call);
      start(stage, call.options, () => finish(stage));
    },
  });
}
