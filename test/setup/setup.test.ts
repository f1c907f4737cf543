// `osd install`, with its man pages and completions.
import { expect, test } from "bun:test";
import { existsSync, readdirSync, readFileSync, readlinkSync, rmSync } from "node:fs";
import { COMMANDS } from "../../cmd/cli/registry.ts";
import { expectOneLine, expectSuccess } from "../support/expect.ts";
import { device } from "../support/keys.ts";
import { must, run, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

async function installed(env) {
  const me = user(env);
  expectSuccess(await me.run(["install"]));
  me.env.PATH = `${me.home}/.local/bin:${me.env.PATH}`;
  return { me, prefix: `${me.home}/.local` };
}

test("install writes working links and a clean man page for each command", async () => {
  const { me, prefix } = await installed();
  for (const link of ["osd_cat", "xob", "brt", "wob"]) {
    expect(readlinkSync(`${prefix}/bin/${link}`)).toBe("osd");
    expect((await me.shell(`${link} --help`)).stdout).toStartWith(`Usage: ${link} `);
  }
  const pages = ["osd.1", ...Object.keys(COMMANDS).map((name) => `osd-${name}.1`)];
  expect(readdirSync(`${prefix}/share/man/man1`).sort()).toEqual(pages.sort());
  const lint = await run(["mandoc", "-Tlint", ...pages], { cwd: `${prefix}/share/man/man1` });
  expect([lint.status, lint.stdout]).toEqual([0, ""]);
  expectSuccess(await me.shell("osd install"));
});

test("another program's file is never replaced unasked, nor removed", async () => {
  const me = user();
  const theirs = me.file(".local/bin/wob", "theirs");
  expectOneLine(await me.run(["install"]), /bin\/wob; --force/);
  expect(readdirSync(`${me.home}/.local/bin`)).toEqual(["wob"]);
  expectSuccess(await me.run(["install", "--force"]));
  expect(readlinkSync(theirs)).toBe("osd");
  rmSync(theirs);
  me.file(".local/bin/wob", "theirs again");
  expectSuccess(await me.run(["uninstall"]));
  expect(await must(["find", `${me.home}/.local`, "!", "-type", "d"])).toBe(`${theirs}\n`);
  expect(readFileSync(theirs, "utf8")).toBe("theirs again");
});

/** Each gives what the shell offers at the end of a line. */
const SHELLS = {
  bash: async (me, share, line) => {
    const script = `source ${share}/bash-completion/completions/osd
      read -ra COMP_WORDS <<< "$1"; COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _osd; echo "\${COMPREPLY[@]}"`;
    return (await me.launch(["bash", "-c", script, "bash", line], { input: "" }).done).stdout;
  },
  fish: async (me, share, line) => {
    const script = `source ${share}/fish/vendor_completions.d/osd.fish; complete -C '${line}'`;
    return (await me.launch(["fish", "-c", script], { input: "" }).done).stdout;
  },
  // zsh completes only at a terminal. The line is saved in place of being run.
  zsh: async (me, share, line) => {
    me.file(
      ".zshrc",
      `fpath=(${share}/zsh/site-functions $fpath); autoload -U compinit; compinit -uD
      save() { print -r -- $BUFFER > ~/saving; mv ~/saving ~/line; exit }; zle -N save; bindkey '^X' save; PS1=READY`,
    );
    rmSync(`${me.home}/line`, { force: true });
    me.launch([
      "zsh",
      "-fc",
      `zmodload zsh/zpty; zpty z zsh -i; zpty -r z out '*READY*'; zpty -wn z $'${line}\\t\\x18'; zpty -r z`,
    ]);
    await until(() => existsSync(`${me.home}/line`), "zsh's completion");
    return readFileSync(`${me.home}/line`, "utf8");
  },
};

test.each(Object.entries(SHELLS))(
  "%s completes commands, options, presets, devices, styles and monitors",
  async (_, offers) => {
    const screen = await xvfb();
    await screen.split();
    const { me, prefix } = await installed({ ...screen.env, TERM: "xterm" });
    device(me, "backlight/panel", 5, 10);
    for (const [line, word] of [
      ["osd doc", "doctor"],
      ["osd cat --elli", "--ellipsis"],
      ["osd brt volume_u", "volume_up"],
      ["osd brt brightness_up --device pan", "panel"],
      ["osd config conv", "convert"],
      ["osd bar -s str", "strip"],
      ["osd show --monitor RI", "RIGHT"],
    ])
      expect(await offers(me, `${prefix}/share`, line)).toContain(word);
  },
);
