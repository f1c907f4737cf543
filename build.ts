// Builds dist/osd. With --package, also the library that the npm package exports.
import { readFileSync, rmSync } from "node:fs";
import { readPresetFolder } from "./lib/settings/builtin.ts";
import { placeFile } from "./lib/system/files.ts";

const root = import.meta.dir;
const withPresets = `--define=EMBEDDED_PRESETS=${JSON.stringify(readPresetFolder())}`;
// We run no code from strings, and saying so makes the file 3 MB smaller.
const AHEAD_OF_TIME = ["--aot", "--no-compile-function-source", "--disallow-code-generation-from-strings=strict"];

export function run(...argv: string[]): string {
  const { exitCode, stdout, stderr } = Bun.spawnSync(argv, { cwd: root });
  if (exitCode !== 0) throw new Error(`${argv.slice(0, 2).join(" ")} failed:\n${stdout}${stderr}`);
  return stdout.toString();
}

/** `target` holds the flags of a build for another processor. */
export function buildExecutable(outfile: string, ...target: string[]): void {
  // Bun compiles ahead of time only for the processor that it runs on.
  const compiled = target.length ? ["--bytecode", "--format=esm"] : AHEAD_OF_TIME;
  const small = [...compiled, "--trim", "--trim-locales=en"];
  // Without these, a .env or bunfig.toml in the user's current folder would be loaded, and its preload run.
  const flags = ["--compile", ...small, "--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];
  run(process.execPath, "build", "cmd/main.ts", ...flags, ...target, withPresets, `--outfile=${outfile}.new`);
  // As the linker leaves it in the page cache, the file starts 4 ms slower than a plain copy, which is what users run.
  placeFile(outfile, readFileSync(`${outfile}.new`), 0o755);
  rmSync(`${outfile}.new`);
}

/** Deno does not read TypeScript inside node_modules, so the package holds a bundle for each runtime. */
function buildLibrary(): void {
  const bundle = ["build", "lib/index.ts", withPresets];
  run(process.execPath, ...bundle, "--target=bun", "--outfile=dist/lib/bun.js");
  run(process.execPath, ...bundle, "--target=node", "--conditions=deno", "--outfile=dist/lib/deno.js");
  run(
    `${root}/node_modules/.bin/tsc`,
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--rootDir",
    ".",
    "--outDir",
    "dist/types",
  );
}

if (import.meta.main) {
  buildExecutable(`${root}/dist/osd`);
  if (process.argv.includes("--package")) buildLibrary();
}
