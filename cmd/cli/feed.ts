// What the commands that show a bar share.

import type { Reading } from "../../lib/input/values.ts";
import { file } from "../../lib/options/types.ts";
import { BarFeed, type LineParser } from "../../lib/overlay/bar-feed.ts";
import type { Stage } from "../../lib/overlay/stage.ts";
import type { LiveConfig } from "../../lib/settings/live.ts";
import { STDIN } from "../../lib/system/descriptors.ts";
import { ensureFifo, holdFifo } from "../../lib/system/fifo.ts";
import { descriptorStatus, type FileStatus, linkStatus } from "../../lib/system/files.ts";
import { watchFiles } from "../../lib/system/watch.ts";
import type { Call } from "./command.ts";
import { DISPLAY_OPTIONS, finish } from "./display-options.ts";

export const FEED_OPTIONS = {
  fifo: { type: file, help: "Read this FIFO, across any number of writers; it is made if it is missing" },
  ...DISPLAY_OPTIONS,
} as const;

/** Calls back once `path` is no longer the file that it was. */
export function onReplaced(path: string, was: FileStatus | undefined, callback: () => void): void {
  const check = (): void => {
    if (linkStatus(path)?.identity !== was?.identity) callback();
  };
  watchFiles([path], "name", check);
  check();
}

/** Shows the values from standard input or the FIFO, and follows the config. */
export function feedBar<Line extends Reading>(
  call: Call<typeof FEED_OPTIONS>,
  stage: Stage,
  parser: LineParser<Line>,
  config: LiveConfig<unknown>,
  report: boolean,
): void {
  const { fifo, png } = call.options;
  if (fifo !== undefined) ensureFifo(fifo, 0o600);
  const fd = fifo === undefined ? STDIN : holdFifo(fifo);
  const feed = new BarFeed(stage, parser);
  const onDone = (): void => finish(stage);
  const stopReading = feed.read({
    fd,
    name: fifo ?? "standard input",
    report: report && png !== "-",
    onDone,
  });
  // A bar whose FIFO is deleted can get no more values.
  if (fifo !== undefined)
    onReplaced(fifo, descriptorStatus(fd), () => {
      stopReading();
      feed.finish(onDone);
    });
  config.subscribe(() => feed.restyle());
}
