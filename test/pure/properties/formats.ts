import { expect } from "bun:test";
import fc from "fast-check";
import { stringify } from "yaml";
import { convert } from "../../../lib/formats/convert.ts";
import { Editable } from "../../../lib/formats/edit.ts";
import { parseIni } from "../../../lib/formats/ini.ts";
import { parseAs } from "../../../lib/formats/load.ts";
import { lookup } from "../../../lib/formats/path.ts";
import { toPlain } from "../../../lib/formats/plain.ts";
import { fingerprint, isScalar } from "../../../lib/formats/tree.ts";
import { parseLibconfig, stringifyLibconfig } from "../../../lib/index.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";

import { NUMBERS, name, parsedOrPlaced, scalars, soup } from "../../support/arbitrary.ts";

const { settings } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 4 }, ...scalars, fc.array(tie("value"), { maxLength: 4 }), tie("settings")),
  settings: fc.dictionary(name, tie("value"), { maxKeys: 5, noNullPrototype: true }),
}));

export const PROPERTIES = {
  "libconfig keeps values and types through a round trip": fc.property(settings, (plain) => {
    const text = stringifyLibconfig(plain);
    expect(parseLibconfig(text)).toEqual(plain);
    expect(stringifyLibconfig(parseLibconfig(text))).toBe(text);
  }),

  "libconfig reads any text or says where it is wrong": fc.property(
    soup([...'{}[]()=:;,"\\\n #', "a", "b=", "/*", "*/", "//", "0x", "0b1", "L", "e", ".", "TRUE", "\\x4", ...NUMBERS]),
    (text) => {
      const root = parsedOrPlaced(() => parseAs("libconfig", text, "f").root);
      const written = root && parsedOrPlaced(() => convert(root, "libconfig"));
      if (written) expect(toPlain(parseAs("libconfig", written, "f").root)).toEqual(toPlain(root));
    },
  ),

  "every format holds the same settings, and an edit changes one and keeps the comment": fc.property(
    settings.filter((plain) => !/\\x00|\b(true|false) =/.test(stringifyLibconfig(plain))),
    fc.constantFrom("toml", "cfg", "json", "yml"),
    fc.array(fc.nat(), { minLength: 1, maxLength: 4 }),
    fc.option(fc.constantFrom("7", "a # b")),
    (plain, ending, choices, value) => {
      const file = `f.${ending}`;
      const tree = parseAs("libconfig", stringifyLibconfig(plain), "f").root;
      const written =
        ending === "yml" ? stringify(toPlain(tree)) : convert(tree, ending === "cfg" ? "libconfig" : ending);
      const editable = new Editable(`# kept\n${written}`, file);
      expect(fingerprint(editable.root)).toBe(fingerprint(tree));
      const steps = [];
      for (const choice of choices) {
        const node = lookup(editable.root, steps);
        const keys = node?.kind === "group" ? [...node.entries.keys(), "NEW"] : node?.items?.map((_, at) => `${at}`);
        if (keys?.length) steps.push(keys[choice % keys.length]);
      }
      const edited = attempt(() =>
        value ? editable.set(steps, { kind: "string", value, file, line: 1 }) : editable.unset(steps),
      );
      // Only a whole table or list, or a value among those of another type, may be too much for an edit in place.
      const [old, parent] = [lookup(editable.root, steps), lookup(editable.root, steps.slice(0, -1))];
      const simple = (old ? isScalar(old) : value) && parent.kind === "group";
      if (edited instanceof OsdError && !simple) return;
      expect(edited).toContain("# kept\n");
      if (value) expect(lookup(new Editable(edited, file).root, steps).value).toBe(value);
    },
  ),

  "YAML reads any text or says where it is wrong": fc.property(
    soup([
      ..."{}[],\"'\n\n #|>?\t",
      "a: ",
      "b:",
      "- ",
      "  ",
      "&x ",
      "*x",
      "<<: ",
      "~",
      "---\n",
      "!!set ",
      "#fff",
      "//",
      "/*",
      "*/",
      ...NUMBERS,
    ]),
    fc.constantFrom("yaml", "json"),
    (text, format) => void parsedOrPlaced(() => parseAs(format, text, "f")),
  ),

  "INI reads any text or says where it is wrong": fc.property(
    soup([..."[]=:;#.\n\n\r ", "style", "[a]\n", "[a.b]\n", "a=1\n", "b", "__proto__"]),
    (text) => void parsedOrPlaced(() => parseIni(text, "f")),
  ),
};
