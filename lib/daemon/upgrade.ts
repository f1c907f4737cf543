// Finds out when a newer executable should take the daemon's place.
import type { Sender } from "../client/protocol.ts";
import { attempt, attemptAsync, OsdError } from "../system/error.ts";
import { status } from "../system/files.ts";
import { after, type Cancel } from "../system/loop.ts";
import { run } from "../system/run.ts";
import { executablePath, isCompiled, runningExecutable } from "../system/startup.ts";
import { VERSION } from "../system/version.ts";
import { watchFiles } from "../system/watch.ts";

/** An installer may remove the old file a moment before it has written the new one. */
const SETTLE_MS = 300;
const MAX_TRIES = 5;
const TRIAL_TIMEOUT_MS = 10_000;

const running = runningExecutable();

function compareVersions(a: string, b: string): number {
  const [ours, theirs] = [a, b].map((version) => version.split(".").map((part) => Number.parseInt(part, 10)));
  return (ours ?? []).map((part, index) => part - (theirs?.[index] ?? 0)).find(Boolean) ?? 0;
}

/** It is of a later release, or has taken our file's place, or is a later build of the same release. */
export function isNewer({ version, self }: Sender): boolean {
  const [path, ...source] = self;
  const theirs = path === undefined || source.length || !isCompiled() ? undefined : status(path);
  if (theirs?.kind !== "file" || !running || theirs.identity === running.identity) return false;
  return path === executablePath() || (compareVersions(version, VERSION) || theirs.modified - running.modified) > 0;
}

/** Calls back once our file has been replaced, with the new one if that can be a daemon, or has been removed. */
export function onExecutableReplaced(callback: (path: string | undefined) => void): Cancel {
  const path = executablePath();
  let cancel: Cancel | undefined;
  const check = async (tries: number): Promise<void> => {
    if (status(path)?.identity === running?.identity) return;
    const trial = await attemptAsync(() => run([path, "daemon", "--version"], TRIAL_TIMEOUT_MS));
    if (!(trial instanceof OsdError) && trial.status === 0) callback(path);
    else if (tries < MAX_TRIES) checkSoon(tries + 1);
    else callback(undefined);
  };
  const checkSoon = (tries: number = 1): void => {
    cancel?.();
    cancel = after(SETTLE_MS, () => void check(tries));
  };
  const stop = isCompiled() ? attempt(() => watchFiles([path], "name", checkSoon)) : undefined;
  return () => {
    cancel?.();
    if (typeof stop === "function") stop();
  };
}
