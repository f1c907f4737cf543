// Finds exports that nothing uses. An export that no file imports loses its `export` in a copy of the tree, and the
// compiler then says whether its own file uses it.
import { readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { put, ROOT, run, scratch } from "./process.ts";

const DECLARATION = /^export (?=(?:(?:async|abstract) )?(?:function\*?|const|let|class|interface|type) (\w+))/gm;
const VALUE = /^export (?:(?:async|abstract) )?(?:function\*?|const|let|class) (\w+)/gm;
const NAMED = /^(import|export) (?:type )?\{([^}]*)\} from "([^"]+)"/gm;
const ANY_IN_FOLDER = /import\(`([^`$]+)\/\$\{/g;
const WHOLE = /(?:import\(|\* (?:as \w+ )?from )"([^"]+)"/g;

/** `type A as B` gives [A, B]. */
const namesIn = (list) =>
  list.match(/[^,\s][^,]*/g)?.map((each) =>
    each
      .trim()
      .replace(/^type /, "")
      .split(" as "),
  ) ?? [];

/** What `files` import, each as "PATH: NAME", and what they pass on. */
function findImports(files, isEntry) {
  const aliases = JSON.parse(readFileSync(`${ROOT}/package.json`, "utf8")).imports;
  const targetsOf = (path, specifier) =>
    aliases[specifier] ? Object.values(aliases[specifier]).map((each) => join(each)) : [join(dirname(path), specifier)];
  const importersOf = (target) =>
    [...files].flatMap(([path, text]) =>
      [...text.matchAll(NAMED)].some((match) => targetsOf(path, match[3]).includes(target)) ? text : [],
    );
  const used = new Set();
  const reexports = [];
  for (const [path, text] of files) {
    const use = (specifier, name) => {
      for (const target of targetsOf(path, specifier)) used.add(`${target}: ${name}`);
    };
    for (const [, keyword, list, specifier] of text.matchAll(NAMED)) {
      for (const [name, alias = name] of namesIn(list)) {
        use(specifier, name);
        if (keyword === "export" && !isEntry(path)) reexports.push(`${path}: ${alias}`);
      }
    }
    // The parts of a module that is loaded whole are named by the file that loads it, or by one that imports that file.
    const loaded = [...text.matchAll(WHOLE)].map(([, specifier]) => specifier);
    const words = new Set(loaded.length ? [text, ...importersOf(path)].join().match(/\w+/g) : []);
    for (const specifier of loaded) for (const word of words) use(specifier, word);
    for (const [, folder] of text.matchAll(ANY_IN_FOLDER)) {
      const targets = [...files.keys()].filter((each) => dirname(each) === join(dirname(path), folder));
      for (const target of targets) for (const word of text.match(/\w+/g)) used.add(`${target}: ${word}`);
    }
  }
  return { used, reexports };
}

/** Values that are exported though no file, test or source, imports them. A type may be exported for a signature. */
export function needlessExports(files, tests, isEntry) {
  const { used } = findImports(new Map([...files, ...tests]), isEntry);
  return [...files]
    .filter(([path]) => !isEntry(path))
    .flatMap(([path, text]) => [...text.matchAll(VALUE)].map(([, name]) => `${path}: ${name}`))
    .filter((each) => !used.has(each));
}

/** `files` maps paths to texts. The exports of those for which `isEntry` is true are used from outside. */
export async function deadExports(files, isEntry) {
  const { used, reexports } = findImports(files, isEntry);
  const copy = scratch();
  for (const [path, text] of files) {
    const strip = (keyword, name) => (isEntry(path) || used.has(`${path}: ${name}`) ? keyword : "");
    put(`${copy}/${path}`, `${text.replace(DECLARATION, strip)}\nexport {};\n`);
  }
  for (const name of ["package.json", "tsconfig.json"]) put(`${copy}/${name}`, readFileSync(`${ROOT}/${name}`));
  symlinkSync(`${ROOT}/node_modules`, `${copy}/node_modules`);
  const { stdout, stderr } = await run([`${ROOT}/node_modules/.bin/tsc`, "--pretty", "false"], { cwd: copy });
  // Any other complaint is kept too: it means that an export was taken for unused and is not.
  const complaints = (stdout + stderr).match(/^\S.*/gm) ?? [];
  const unused = complaints.map((line) => line.replace(/\(\d+,\d+\): error TS6(?:133|196): '(\w+)'.*/, ": $1"));
  return [...unused, ...reexports.filter((each) => !used.has(each))].sort();
}
