// Writes a tarball, its checksum and a .deb for each processor into dist/release. Arguments choose the processors.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { buildExecutable, run } from "../build.ts";
import { LINKS } from "../cmd/cli/links.ts";
import manifest from "../package.json";

const root = `${import.meta.dir}/..`;
const out = `${root}/dist/release`;
const work = mkdtempSync(`${tmpdir()}/osd-release-`);
const { version, description, devDependencies } = manifest;

const PROCESSORS: Record<string, { debian: string; bun: string }> = {
  x64: { debian: "amd64", bun: "@oven/bun-linux-x64" },
  arm64: { debian: "arm64", bun: "@oven/bun-linux-aarch64" },
};
const BUNDLED = ["citty", "dbus-native", "re2js", "smol-toml", "x11", "yaml"];

/** Our licence, and those of what the executable holds. */
function licences(): string {
  const runtime =
    "It holds the Bun runtime (MIT), which links JavaScriptCore (LGPL-2): see https://bun.com/docs/project/license\n";
  const bundled = BUNDLED.map((name) => `It holds ${name}:\n\n${readFileSync(`${root}/node_modules/${name}/LICENSE`)}`);
  return [readFileSync(`${root}/LICENSE`, "utf8"), runtime, ...bundled].join("\n\n");
}

async function build(processor: string, bunPackage: string): Promise<string> {
  const executable = `${work}/osd-${processor}`;
  if (processor === process.arch) await buildExecutable(executable);
  else {
    const archive = run(
      "npm",
      "pack",
      "--silent",
      `--pack-destination=${work}`,
      `${bunPackage}@${devDependencies.bun}`,
    ).trim();
    run("tar", "-xzf", `${work}/${archive}`, "-C", work);
    await buildExecutable(
      executable,
      `--target=bun-linux-${processor}`,
      `--compile-executable-path=${work}/package/bin/bun`,
    );
  }
  return executable;
}

function writeTarball(executable: string, name: string): string {
  mkdirSync(`${work}/${name}`);
  cpSync(executable, `${work}/${name}/osd`);
  cpSync(`${root}/README.md`, `${work}/${name}/README.md`);
  cpSync(`${root}/docs`, `${work}/${name}/docs`, { recursive: true, filter: (path) => !/\.(ts|sh)$/.test(path) });
  writeFileSync(`${work}/${name}/LICENSE`, licences());
  run("tar", "-czf", `${out}/${name}.tar.gz`, "--owner=0", "--group=0", "-C", work, name);
  return `${name}.tar.gz`;
}

/** `installer` runs here and writes the man pages and completions, which are the same for every processor. */
function writeDeb(executable: string, installer: string, architecture: string): string {
  const tree = `${work}/${architecture}`;
  run(installer, "install", "--prefix", `${tree}/usr`);
  cpSync(executable, `${tree}/usr/bin/osd`);
  // The files are dpkg's to remove, and the old tools' names stay free for their own packages.
  rmSync(`${tree}/usr/share/osd`, { recursive: true });
  mkdirSync(`${tree}/usr/lib/osd/bin`, { recursive: true });
  for (const name of Object.keys(LINKS)) {
    symlinkSync("../../../bin/osd", `${tree}/usr/lib/osd/bin/${name}`);
    rmSync(`${tree}/usr/bin/${name}`, { force: true });
  }
  run("mv", `${tree}/usr/share/zsh/site-functions`, `${tree}/usr/share/zsh/vendor-completions`);
  run("gzip", "-9nr", `${tree}/usr/share/man`);
  for (const folder of ["usr/share/doc/osd", "DEBIAN"]) mkdirSync(`${tree}/${folder}`, { recursive: true });
  writeFileSync(`${tree}/usr/share/doc/osd/copyright`, licences());
  const control = {
    Package: "osd",
    Version: version,
    Architecture: architecture,
    Maintainer: "The osd project",
    "Installed-Size": Math.ceil(statSync(executable).size / 1024),
    Depends: "libc6 (>= 2.28)",
    Recommends: "libpangocairo-1.0-0, libgdk-pixbuf-2.0-0, librsvg2-common, fonts-dejavu-core, adwaita-icon-theme",
    Suggests: "ddcutil, fonts-noto-color-emoji, i3status, picom",
    Section: "x11",
    Priority: "optional",
    Description: `${description}\n Links named ${Object.keys(LINKS).join(", ")} are in /usr/lib/osd/bin.`,
  };
  const fields = Object.entries(control).map(([field, value]) => `${field}: ${value}\n`);
  writeFileSync(`${tree}/DEBIAN/control`, fields.join(""));
  const name = `osd_${version}_${architecture}.deb`;
  run("dpkg-deb", "--root-owner-group", "-Zgzip", "--build", tree, `${out}/${name}`);
  return name;
}

function writeChecksum(name: string): void {
  const sum = new Bun.CryptoHasher("sha256").update(readFileSync(`${out}/${name}`)).digest("hex");
  writeFileSync(`${out}/${name}.sha256`, `${sum}  ${name}\n`);
}

try {
  process.umask(0o022);
  rmSync(out, { recursive: true, force: true });
  mkdirSync(out, { recursive: true });
  const asked = process.argv.slice(2);
  const installer = await build(process.arch, "");
  for (const [processor, { debian, bun }] of Object.entries(PROCESSORS)) {
    if (asked.length && !asked.includes(processor)) continue;
    const native = processor === process.arch;
    const executable = native ? installer : await build(processor, bun);
    for (const name of [
      writeTarball(executable, `osd-${version}-linux-${processor}`),
      writeDeb(executable, installer, debian),
    ]) {
      writeChecksum(name);
      console.log(`dist/release/${name}${native ? "" : " (built for another processor, and untested)"}`);
    }
  }
} finally {
  rmSync(work, { recursive: true });
}
