import type { Completion, Option } from "../../lib/options/option.ts";
import type { Manual } from "./command.ts";
import { allOptions, type Command } from "./command.ts";

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const spellings = (name: string, { short }: Option): string[] => [...(short ? [`-${short}`] : []), `--${name}`];
const optionsOf = (command: Command): [string, Option][] => Object.entries(allOptions(command));

/** The words to complete, with `$(…)` for those that the program lists. */
function wordList(completion: Exclude<Completion, "files">, substitution: string = "$"): string {
  if (!("namesFrom" in completion)) return completion.join(" ");
  return [`${substitution}(osd ${completion.namesFrom} --names 2>/dev/null)`, ...(completion.also ?? [])].join(" ");
}

function bashAction(completion: Completion | undefined): string {
  if (completion === "files")
    return 'compopt -o filenames 2>/dev/null; mapfile -t COMPREPLY < <(compgen -f -- "$word")';
  return completion ? `_osd_offer ${wordList(completion)}` : ":";
}

export function bashCompletion(manual: Manual): string {
  const cases = manual.map(([name, command]) => {
    const valued = optionsOf(command).filter(([, option]) => option.type);
    return `    ${name})
      case $previous in
${valued.map(([long, option]) => `        ${spellings(long, option).join("|")}) ${bashAction(option.type?.complete)}; return ;;\n`).join("")}      esac
      if [[ $word == -* ]]; then _osd_offer ${optionsOf(command)
        .map(([long]) => `--${long}`)
        .join(" ")}
      elif [[ $previous == "$command" ]]; then ${bashAction(command.operands?.first)}
      else ${bashAction(command.operands?.rest ?? command.operands?.first)}; fi ;;\n`;
  });
  return `_osd_offer() {
  local each
  for each; do [[ $each == "$word"* ]] && COMPREPLY+=("$each"); done
}

_osd() {
  local word=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD-1]} command=\${COMP_WORDS[1]}
  COMPREPLY=()
  if [[ $word == = ]]; then word=; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if [[ \${COMP_WORDS[0]##*/} == brt ]]; then command=brt
  elif ((COMP_CWORD == 1)); then _osd_offer ${manual.map(([name]) => name).join(" ")} --help --version; return 0; fi
  case $command in
${cases.join("")}  esac
  return 0
}

complete -F _osd osd brt
`;
}

function zshAction(completion: Completion | undefined): string {
  return completion === "files" ? "_files" : completion ? `{compadd -- ${wordList(completion)}}` : " ";
}

export function zshCompletion(manual: Manual): string {
  const cases = manual.map(([name, command]) => {
    const specs = optionsOf(command).flatMap(([long, option]) =>
      spellings(long, option).map((spelling) => {
        const joiner = !option.type ? "" : spelling.startsWith("--") ? "=" : "+";
        const value = option.type ? `:value:${zshAction(option.type.complete)}` : "";
        return `${spelling}${joiner}[${option.help.replace(/[[\]:]/g, "\\$&")}]${value}`;
      }),
    );
    const { first, rest = first } = command.operands ?? {};
    const operands = command.operands ? [`1:argument:${zshAction(first)}`, `*:argument:${zshAction(rest)}`] : [];
    return `  ${name}) _arguments -s \\\n    ${[...specs, ...operands].map(quoted).join(" \\\n    ")} ;;\n`;
  });
  return `#compdef osd brt

if [[ $service != brt ]]; then
  if ((CURRENT == 2)); then
    local -a choices=(${manual.map(([name, command]) => quoted(`${name}:${command.summary}`)).join("\n      ")})
    _describe command choices
    return
  fi
  shift words
  ((CURRENT--))
fi

case \${words[1]:t} in
${cases.join("")}esac
`;
}

function fishAction(completion: Completion | undefined): string {
  return completion === "files" ? " -F" : completion ? ` -a ${quoted(wordList(completion, ""))}` : "";
}

export function fishCompletion(manual: Manual): string {
  const lines = manual.flatMap(([name, command]) => {
    const start = `complete -c osd -n '__osd_running ${name}'`;
    const options = optionsOf(command).map(
      ([long, { short, type, help }]) =>
        `${start}${short ? ` -s ${short}` : ""} -l ${long}${type ? ` -r${type.complete === "files" ? "" : " -f"}${fishAction(type.complete)}` : ""} -d ${quoted(help)}`,
    );
    const operands = [command.operands?.first, command.operands?.rest].flatMap((each) =>
      each ? [start + fishAction(each)] : [],
    );
    return [
      `complete -c osd -n __fish_use_subcommand -a ${name} -d ${quoted(command.summary)}`,
      ...options,
      ...operands,
    ];
  });
  return `function __osd_running
    set -l words (commandline -opc)
    test "$words[2]" = $argv[1]
end

complete -c osd -f
${lines.join("\n")}
`;
}
