// The config that `osd config init` writes. Every setting is a comment, so the file changes nothing until it is edited.

import { MAX_CONFIG_BYTES } from "../formats/tree.ts";
import { filesInUse, OWN_FILES } from "../settings/locations.ts";
import { OsdError } from "../system/error.ts";
import { linkStatus } from "../system/files.ts";
import { rewriteFile } from "../system/rewrite.ts";

const STARTER = `# osd's settings. Remove the # before a line and save: whatever is running changes at once.
# "osd config check" finds mistakes, and "man 5 osd" lists every key.

# The look of the card, notifications, the panel and text. "osd themes" lists the themes.
# theme = "light"
# accent = "#3584e4"
# font = "Sans 12"
# scale = 1.25
# radius = 12
# opacity = 0.9

# Where the card shows, and for how many milliseconds.
# anchor = "top"
# timeout = 1500

# Per cent for each key press, and where the volume stops.
# step = 5
# limit = 100

# A table is a style. Keep tables last, since every line below one belongs to it.
# [default]
# inherit = "card"
# number = false
`;

/** The config in use, or where it would be made. */
export function usualConfig(): string {
  const [path] = [...filesInUse([OWN_FILES()]), ...OWN_FILES()];
  if (path === undefined) throw new OsdError("file", "neither HOME nor XDG_CONFIG_HOME is set, so name a file");
  return path;
}

export async function writeStarter(file: string): Promise<void> {
  const exists = new OsdError("file", `${file} exists already, and is left as it is`);
  if (linkStatus(file)) throw exists;
  // Another command may make the file meanwhile; the rewrite holds a lock and sees what it wrote.
  await rewriteFile(file, MAX_CONFIG_BYTES, async (old) => {
    if (old.length > 0) throw exists;
    return Buffer.from(STARTER);
  });
}
