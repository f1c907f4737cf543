import { expect } from "bun:test";
import fc from "fast-check";
import { Config, parseLibconfig } from "../../../lib/index.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";

const STARTS = [
  "",
  "# kept",
  "{ } // kept",
  '{a=1 b="x"c=[]d=(1,2,)}/* kept */',
  "# kept\r\na : {\r\n\tb = 0x1F, c = ( {a=1.0} // inner\r\n\t)\r\n}\r\nd = [ 1L,\r\n 2L ]",
  "a = ( /* inner */ );\nb = { # inner\n};\nc = [\n  1, # inner\n  2,\n]; // kept\n",
];
const name = fc.constantFrom("a", "b", "c", "d");
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom(1, -7, 2 ** 40, 0.5, true, "x", '# "/*\n', 3n),
    fc.array(tie("value"), { maxLength: 3 }),
    fc.dictionary(name, tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const edit = fc.record({ first: name, choices: fc.array(fc.nat(3), { maxLength: 2 }), value: fc.option(value) });
/** A number may take the type of the one that it replaces. */
const loosely = (plain) =>
  JSON.parse(JSON.stringify(plain, (_, each) => (typeof each === "bigint" ? Number(each) : each)));

export const PROPERTIES = {
  "a Config's edits give the values that they give in a plain object, in memory and as text": fc.property(
    fc.constantFrom(...STARTS),
    fc.array(edit, { maxLength: 8 }),
    (start, edits) => {
      const config = Config.parse(start);
      const model = loosely(config.lookup());
      for (const { first, choices, value } of edits) {
        const steps = [first];
        let parent = model;
        for (const choice of choices) {
          const child = parent[steps.at(-1)];
          if (typeof child !== "object") break;
          steps.push(Array.isArray(child) ? Math.min(choice, child.length) : "abcd"[choice]);
          parent = child;
        }
        const [path, key] = [steps.join("."), steps.at(-1)];
        if (value === null) {
          config.remove(path);
          if (Array.isArray(parent)) parent.splice(key, 1);
          else delete parent[key];
        } else {
          const result = attempt(() => config.set(path, value));
          if (result instanceof OsdError) expect(config.typeOf(steps.slice(0, -1).join("."))).toBe("array");
          else parent[key] = loosely(value);
        }
      }
      expect(loosely(config.lookup())).toEqual(model);
      expect(parseLibconfig(config.toString())).toEqual(config.lookup());
      const laidOut = config.toString({ semicolons: false, braceOnNewLine: true });
      expect(parseLibconfig(laidOut)).toEqual(config.lookup());
      expect(laidOut.match(/kept|inner/g)?.sort()).toEqual(
        config
          .toString()
          .match(/kept|inner/g)
          ?.sort(),
      );
      expect(laidOut.includes("kept")).toBe(start.includes("kept"));
    },
  ),
};
