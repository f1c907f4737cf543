// A running bar follows its config through the links that dotfile managers make.
import { expect, test } from "bun:test";
import { expectSuccess } from "../support/expect.ts";
import { probeStyle } from "../support/probe-style.ts";
import { asleep, procFile, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const GONE = /is gone|cannot read/g;

/** Each step is a script, in which `save FILE N` writes a bar N pixels thick, and the thickness that then shows. */
test.each(
  [
    [
      "a linked folder is re-pointed",
      ["save light/config.cfg 10; save dark/config.cfg 12; ln -s ../light .config/osd", 10],
      ["ln -sfn ../dark .config/osd", 12],
      ["save dark/config.cfg 14", 14],
      ["rm .config/osd", GONE],
      ["ln -s ../light .config/osd", 10],
    ],
    [
      "a target goes and comes back",
      ["save dots/osd/a.cfg 10; mkdir .config/osd; ln -s ~/dots/osd/a.cfg .config/osd/config.cfg", 10],
      ["rm dots/osd/a.cfg", GONE],
      ["save dots/osd/a.cfg 12", 12],
      ["rm -r dots", GONE],
      ["save dots/osd/a.cfg 14", 14],
      ["save new/osd/a.cfg 16; mv dots old; mv new dots", 16],
      ["save b.cfg 18; mv b.cfg dots/osd/a.cfg", 18],
    ],
    [
      "a link in the middle of a chain is swapped",
      ["save 1/osd/config.cfg 10; ln -s 1 now; ln -s now files; rmdir .config; ln -s files .config", 10],
      ["save 2/osd/config.cfg 12; ln -s 2 next; mv -T next now", 12],
      ["ln -sfn now now", GONE],
      ["ln -sfn 1 now", 10],
    ],
    [
      "an included theme is a link, and the config a hard link",
      [
        `save a 10; save b 12; ln -s a theme; echo '@include "../../theme"' > c; mkdir .config/osd; ln c .config/osd/config.cfg`,
        10,
      ],
      ["ln -sf b theme", 12],
      ["rm b", GONE],
      ["save b 14", 14],
      ["save c 16", 16],
    ],
  ].map(([name, ...steps]) => [name, steps]),
)("%s", async (_, steps) => {
  const screen = await xvfb();
  const me = user(screen.env);
  me.file("style", probeStyle().replace("thickness = 20", "thickness = THICK"));
  me.script("save", 'mkdir -p "$(dirname "$1")"; sed "s/THICK/$2/" ~/style > "$1"');
  let bar;
  const complaints = () => bar?.stderr.match(GONE)?.length ?? 0;
  for (const [script, outcome] of steps) {
    const before = complaints();
    expectSuccess(await me.shell(`set -e; ${bar ? "" : "mkdir .config;"} ${script}`));
    if (!bar) {
      bar = me.start(["bar", "-q", "-t0"]);
      bar.write("100\n");
    }
    if (outcome === GONE) await until(() => complaints() > before, `a complaint after ${script}`);
    else await screen.until((picture) => picture.count(0x00ff00) === 400 * outcome, `${outcome} after ${script}`);
    await asleep(bar.pid);
  }
  // Work in the home folder, which lies on the way, is none of its business.
  const wakeUps = () => /^voluntary_ctxt_switches:\s*(\d+)/m.exec(procFile(bar.pid, "status"))[1];
  const before = Number(wakeUps());
  expectSuccess(await me.shell("for n in $(seq 30); do touch other$n; done"));
  expect(wakeUps() - before).toBeLessThan(5);
});
