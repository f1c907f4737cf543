// Runs one feature as a command, on the code that the daemon runs it on.
import { HostProcess } from "../../lib/host/process.ts";
import type { StartService } from "../../lib/host/service.ts";
import { after, stopLoop } from "../../lib/system/loop.ts";
import { withScope } from "../../lib/system/scope.ts";
import type { DisplayCall } from "./display-options.ts";

/** For failures that come from the loop: thrown there, they end the command with their message. */
function fail(error: unknown): void {
  withScope(undefined, () =>
    after(0, () => {
      throw error;
    }),
  );
}

/** `config` is a file of our own settings, in place of the usual ones. */
export function openHost({ options, warn }: DisplayCall, config?: string): HostProcess {
  const { monitor, scale, backend, png, screen } = options;
  return new HostProcess({ monitor, scale, backend, png, screen, config, warn, onDisplayLost: fail });
}

/** The command ends when the service does. */
export async function runService<Options>(
  call: DisplayCall,
  start: StartService<Options>,
  options: Options,
  config?: string,
): Promise<void> {
  const host = openHost(call, config);
  await host.start(start, options, (failure) => {
    if (failure !== undefined) return fail(failure);
    try {
      host.close();
      stopLoop();
    } catch (error) {
      fail(error);
    }
  });
}
