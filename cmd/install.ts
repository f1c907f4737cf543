import { type Item, install, MAX_INSTALLED_BYTES } from "../lib/setup/install.ts";
import { chooseLinks } from "../lib/setup/links.ts";
import { activationFile, systemdUnits } from "../lib/setup/services.ts";
import { OsdError } from "../lib/system/error.ts";
import { readFile, realPath } from "../lib/system/files.ts";
import { env } from "../lib/system/paths.ts";
import { selfCommand } from "../lib/system/spawn.ts";
import { VERSION } from "./cli/about.ts";
import { defineCommand } from "./cli/command.ts";
import { bashCompletion, fishCompletion, zshCompletion } from "./cli/completions.ts";
import { LINKS } from "./cli/links.ts";
import { manPages } from "./cli/man.ts";
import { print } from "./cli/output.ts";
import { PREFIX_OPTION, prefixFrom } from "./cli/prefix.ts";

export const command = defineCommand({
  summary: "Install osd with its links, man pages and completions",
  usage: ["[OPTIONS]"],
  description: `Copies this executable to bin/, with the links ${Object.keys(LINKS).join(", ")}, and writes man pages and
    completions for bash, zsh and fish under share/. If another program's file is in the way, nothing is written.`,
  examples: ["osd install", "osd install --dbus --systemd", "sudo osd install --prefix /usr/local"],
  options: {
    ...PREFIX_OPTION,
    force: { help: "Replace other programs' files" },
    dbus: {
      help: "Let the session bus start osd serve --dbus for notifications, in place of any other daemon",
      since: "0.2",
    },
    systemd: {
      help: "Add the user unit osd, and osd-notifier and osd-watch for one feature each; none is enabled",
      since: "0.2",
    },
  },

  async run({ options, loadManual }) {
    const [executable = "", ...source] = selfCommand();
    if (source.length)
      throw new OsdError(
        "file",
        "only the built executable can install itself; run npm run build, then dist/osd install",
      );
    const prefix = prefixFrom(options.prefix);
    const osd = `${prefix.startsWith("/") ? "" : `${realPath(".")}/`}${prefix}/bin/osd`;
    const manual = await loadManual();
    const shared = (path: string, content: string): Item => ({ path: `share/${path}`, content, mode: 0o644 });
    const links = chooseLinks(LINKS, prefix);
    const items: Item[] = [
      { path: "bin/osd", content: readFile(executable, MAX_INSTALLED_BYTES), mode: 0o755 },
      ...links.names.map((name) => ({ path: `bin/${name}`, target: "osd" })),
      ...Object.entries(manPages(manual, VERSION)).map(([name, page]) => shared(`man/${name}`, page)),
      shared("bash-completion/completions/osd", bashCompletion(manual)),
      shared("zsh/site-functions/_osd", zshCompletion(manual)),
      shared("fish/vendor_completions.d/osd.fish", fishCompletion(manual)),
      ...(options.dbus ? [activationFile(osd, options.systemd === true)] : []),
      ...(options.systemd ? systemdUnits(osd) : []),
    ];
    install(prefix, items, options.force === true);
    print(`Installed osd ${VERSION} under ${prefix}.\n`);
    for (const notice of links.notices) print(`${notice}\n`);
    if (options.dbus) print("From your next login, the first notification starts osd serve --dbus.\n");
    if (options.systemd) print("To start the daemon with each session: systemctl --user enable --now osd\n");
    if (!env("PATH")?.split(":").includes(`${prefix}/bin`)) print(`Add ${prefix}/bin to your PATH to use it.\n`);
  },
});
