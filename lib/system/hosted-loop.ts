// Drives our loop from the host program's event loop, without ever blocking it.
import { startPoller } from "#runtime";
import { close, O_CLOEXEC, O_NONBLOCK, pollEntries, read, write } from "./descriptors.ts";
import { lazy, libc } from "./ffi.ts";
import { nextWait, onLoopChange, turn } from "./loop.ts";

const c = lazy(() => libc({ eventfd: ["int", "int", "int"] }));
const ONE = Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 0);

let wakeFd: number | undefined;
let driving = false;

async function drive(): Promise<void> {
  driving = true;
  // Work that is cancelled before the caller yields, as for a PNG file, starts no poller.
  await undefined;
  const poller = nextWait() && startPoller();
  const fd = c().eventfd(0, O_CLOEXEC | O_NONBLOCK);
  wakeFd = fd;
  try {
    for (let wait = nextWait(); wait; wait = nextWait()) {
      await poller?.poll(Int32Array.from([...wait.entries, ...pollEntries([fd])]), wait.timeout);
      turn(0);
      read(fd, new Uint8Array(8));
    }
  } finally {
    driving = false;
    wakeFd = undefined;
    poller?.close();
    close(fd);
  }
}

export function hostLoop(): void {
  onLoopChange(() => {
    if (wakeFd !== undefined) write(wakeFd, ONE);
    else if (!driving) void drive();
  });
}
