import { expect } from "bun:test";
import fc from "fast-check";
import { WRITERS } from "../../../lib/formats/convert.ts";
import { editText } from "../../../lib/formats/edit.ts";
import { parseIni } from "../../../lib/formats/ini.ts";
import { parseAs } from "../../../lib/formats/load.ts";
import { lookup } from "../../../lib/formats/path.ts";
import { toPlain } from "../../../lib/formats/plain.ts";
import { parseLibconfig, stringifyLibconfig } from "../../../lib/index.ts";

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
      if (root) expect(toPlain(parseAs("libconfig", WRITERS.libconfig(root), "f").root)).toEqual(toPlain(root));
    },
  ),

  "libconfig converts to TOML and both can be edited": fc.property(
    settings,
    name,
    fc.integer(),
    (plain, key, value) => {
      const root = parseAs("libconfig", stringifyLibconfig(plain), "f").root;
      for (const [format, file] of [
        ["toml", "f.toml"],
        ["libconfig", "f.cfg"],
      ]) {
        const text = WRITERS[format](root);
        expect(toPlain(parseAs(format, text, file).root)).toEqual(plain);
        const edited = editText(`# kept\n${text}`, file, `NEW-GROUP.${key}`, String(value));
        expect(edited).toContain("# kept\n");
        expect(toPlain(lookup(parseAs(format, edited, file).root, `NEW-GROUP.${key}`))).toBe(value);
      }
    },
  ),

  "INI reads any text or says where it is wrong": fc.property(
    soup([..."[]=:;#.\n\n\r ", "style", "[a]\n", "[a.b]\n", "a=1\n", "b", "__proto__"]),
    (text) => void parsedOrPlaced(() => parseIni(text, "f")),
  ),
};
