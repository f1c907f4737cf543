// Prints what lib/desktop/window-manager.ts reports, one JSON line each. Arguments name what to follow or call.
import * as windowManager from "../../lib/desktop/window-manager.ts";
import { runLoop } from "../../lib/system/loop.ts";

const desktop = { ...windowManager };

await runLoop(async () => {
  for (const name of process.argv.slice(2)) {
    const print = (value) => console.log(JSON.stringify([name, value?.message ?? value]));
    if (name.startsWith("follow")) desktop[name](desktop.sessionX11(), print, print);
    else await desktop[name](desktop.sessionX11()).then(print, print);
  }
}, false);
