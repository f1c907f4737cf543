// The executable of the last release, built once from this repository's history.
import { existsSync, renameSync, symlinkSync } from "node:fs";
import { BUN, must, ROOT, scratch } from "../support/process.ts";

const COMMIT = "47047ad";

export const HAS_HISTORY = Bun.spawnSync(["git", "cat-file", "-e", COMMIT], { cwd: ROOT }).success;

export async function released() {
  const path = `${ROOT}/dist/osd-${COMMIT}`;
  if (existsSync(path)) return path;
  const tree = scratch();
  await must(["sh", "-c", `git archive ${COMMIT} | tar -xC "$0"`, tree], { cwd: ROOT });
  symlinkSync(`${ROOT}/node_modules`, `${tree}/node_modules`);
  await must([BUN, "build.ts"], { cwd: tree });
  await must(["cp", `${tree}/dist/osd`, `${path}.new`]);
  renameSync(`${path}.new`, path);
  return path;
}
