import { locate } from "../../desktop/machine/mounts.ts";
import type { Node } from "../../formats/tree.ts";
import { key, Unfit, word } from "../../settings/read.ts";
import { quote } from "../../system/error.ts";
import { after, type Cancel } from "../../system/loop.ts";
import { expandPath } from "../../system/paths.ts";
import { type Space, spaceFromBlocks, statvfs } from "../../system/statvfs.ts";
import type { Kind, Lack } from "../component.ts";
import { METER_DEFAULTS, type MeterOptions, meterKeys, meterView, USAGE_FIELDS, usageMeasurement } from "../meter.ts";
import { runProgram } from "../program.ts";

interface Options extends MeterOptions {
  path: string;
  mount?: string;
}

/** A file system that takes longer counts as hung. */
const ANSWER_TIMEOUT_MS = 1500;

function absolutePath(node: Node): string {
  const path = expandPath(word(node));
  if (!path.startsWith("/")) throw new Unfit("a path that starts with / or ~");
  return path;
}

/**
 * `statvfs` on a mount whose server is away may never return, so any that is not local is asked by another process.
 * That process is left waiting, so it brings the figure as soon as the server is back, and no second one piles up.
 */
function querySpace(
  { path, mount }: Options,
  onHang: () => void,
  onAnswer: (space?: Space) => void,
): Cancel | undefined {
  const { local, isMountPoint } = locate(mount ?? path);
  const absent = mount !== undefined && !isMountPoint;
  if (local || absent) return void onAnswer(absent ? undefined : statvfs(mount ?? path));
  let output = "";
  const cancelTimer = after(ANSWER_TIMEOUT_MS, onHang);
  const { stop } = runProgram(["stat", "-f", "-c", "%S %b %f %a", mount ?? path], {
    onOutput: (bytes) => {
      output += bytes.toString();
    },
    onEnd(failure) {
      cancelTimer();
      onAnswer(failure ? undefined : spaceFromBlocks(output.split(" ").map(Number)));
    },
  });
  return () => {
    cancelTimer();
    stop();
  };
}

export const disk: Kind<Options> = {
  help: "How full a file system is",
  keys: {
    ...meterKeys(USAGE_FIELDS),
    path: key(absolutePath, "Any folder on the file system"),
    mount: key(absolutePath, "A mount point, in place of path; it shows only while something is mounted there"),
  },
  defaults: { ...METER_DEFAULTS, interval: 30_000, path: "/" },
  start(options, host) {
    const show = meterView(options, host);
    let cancelQuery: Cancel | undefined;
    const onAnswer = (space?: Space): void => {
      cancelQuery = undefined;
      const usage = space?.total
        ? { total: space.total, used: space.total - space.free, free: space.available }
        : undefined;
      show(usage && usageMeasurement(usage));
    };
    const onHang = (): void => {
      host.warn(`disk: ${quote(options.mount ?? options.path)} does not answer`);
      show(undefined);
    };
    const update = (): void => {
      cancelQuery ??= querySpace(options, onHang, onAnswer);
    };
    update();
    host.onRefresh(update);
    const stopTicks = host.every(options.interval, update);
    return () => {
      stopTicks();
      cancelQuery?.();
    };
  },
  diagnose: (options) =>
    new Promise<Lack | undefined>((resolve) => {
      const place = quote(options.mount ?? options.path);
      const missing = options.mount === undefined ? `no file system at ${place}` : `nothing is mounted at ${place}`;
      const onHang = (): void => {
        cancel?.();
        resolve({ missing: `${place} does not answer` });
      };
      const cancel = querySpace(options, onHang, (space) => resolve(space?.total ? undefined : { missing }));
    }),
};
