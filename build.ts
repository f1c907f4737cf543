// Builds dist/osd. With --package, also the library that the npm package exports.
import { readFileSync, rmSync } from "node:fs";
import { BUILT_IN_COMMANDS } from "./lib/controls/builtin.ts";
import { readPresetFolder } from "./lib/settings/builtin.ts";
import { listFolder, placeFile } from "./lib/system/files.ts";

const root = import.meta.dir;
const presets = { styles: readPresetFolder("styles"), themes: readPresetFolder("themes") };
const withStyles = `--define=EMBEDDED_PRESETS=${JSON.stringify(presets)}`;
/** Packages that load a module of the runtime which we do not need, each by the name that package.json gives it. */
const SLIMMED: Record<string, string> = { citty: "citty", "dbus-codec": "./lib/desktop/dbus/codec.ts" };
// We run no code from strings, and saying so makes the file 3 MB smaller.
const AHEAD_OF_TIME = ["--aot", "--no-compile-function-source", "--disallow-code-generation-from-strings=strict"];

export function run(...argv: string[]): string {
  const { exitCode, stdout, stderr } = Bun.spawnSync(argv, { cwd: root });
  if (exitCode !== 0) throw new Error(`${argv.slice(0, 2).join(" ")} failed:\n${stdout}${stderr}`);
  return stdout.toString();
}

/** Loading `node:util` alone takes milliseconds, so these packages are bundled over lib/system/stand-ins. */
async function slimPackages(): Promise<void> {
  const standIns: Bun.BunPlugin = {
    name: "stand-ins",
    setup(build) {
      build.onResolve({ filter: /^(node:)?(util|assert)$/ }, ({ path }) => ({
        path: `${root}/lib/system/stand-ins/${path.replace("node:", "")}.ts`,
      }));
    },
  };
  for (const [name, entry] of Object.entries(SLIMMED)) {
    const entrypoints = [Bun.resolveSync(entry, root)];
    await Bun.build({
      entrypoints,
      // For its own target, Bun resolves built-in modules without asking the plug-in.
      target: "browser",
      plugins: [standIns],
      outdir: `${root}/dist/slim`,
      naming: `${name}.js`,
    });
  }
}

/** What the source finds in folders at run time, as modules that package.json puts in its place. */
async function writeTables(): Promise<void> {
  const commands = `export const BUILT_IN_COMMANDS = ${JSON.stringify(BUILT_IN_COMMANDS)};\n`;
  await Bun.write(`${root}/dist/slim/built-in-commands.js`, commands);
  const cases = listFolder(`${root}/lib/controls/backends`).map(
    (name) => `  if (file === "${name.replace(/\.ts$/, "")}") return import("../../lib/controls/backends/${name}");\n`,
  );
  await Bun.write(`${root}/dist/slim/load-backend.js`, `export function loadBackend(file) {\n${cases.join("")}}\n`);
}

/** `target` holds the flags of a build for another processor. */
export async function buildExecutable(outfile: string, ...target: string[]): Promise<void> {
  await slimPackages();
  await writeTables();
  // Bun compiles ahead of time only for the processor that it runs on.
  const compiled = target.length ? ["--bytecode", "--format=esm"] : AHEAD_OF_TIME;
  const small = [...compiled, "--trim", "--trim-locales=en"];
  // Without these, a .env or bunfig.toml in the user's current folder would be loaded, and its preload run.
  const flags = ["--compile", ...small, "--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];
  run(
    process.execPath,
    "build",
    "cmd/main.ts",
    ...flags,
    ...target,
    withStyles,
    "--define=IS_EXECUTABLE=true",
    "--conditions=slim",
    `--outfile=${outfile}.new`,
  );
  // As the linker leaves it in the page cache, the file starts 4 ms slower than a plain copy, which is what users run.
  placeFile(outfile, readFileSync(`${outfile}.new`), 0o755);
  rmSync(`${outfile}.new`);
}

/** What any other runtime loads. It names the exports, or Node would complain of a missing one before running it. */
async function buildRefusal(): Promise<void> {
  const names = Object.keys(await import("./lib/index.ts")).map((name) => `exports.${name} = undefined;\n`);
  const refusal = `const error = new Error("the osd library needs Bun or Deno; from Node, run the osd command");
throw Object.assign(error, { name: "OsdError", code: "missing-library" });\n`;
  await Bun.write(`${root}/dist/lib/elsewhere.cjs`, names.join("") + refusal);
}

/** Deno does not read TypeScript inside node_modules, so the package holds a bundle for each runtime. */
function buildLibrary(): void {
  // The package has no presets/ folder, so the built-in controls are embedded as they are in the executable.
  const bundle = ["build", "lib/index.ts", withStyles, "--conditions=slim"];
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
  await buildExecutable(`${root}/dist/osd`);
  if (process.argv.includes("--package")) {
    buildLibrary();
    await buildRefusal();
  }
}
