import { expect } from "bun:test";
import fc from "fast-check";
import { parseAs } from "../../../lib/formats/load.ts";
import { stringifyLibconfig } from "../../../lib/index.ts";
import { readTree } from "../../../lib/settings/settings.ts";
import { StyleBook } from "../../../lib/settings/style-book.ts";

import { scalars } from "../../support/arbitrary.ts";

export const PROPERTIES = {
  "settings of any shape are read or reported": fc.property(
    fc.letrec((tie) => ({
      value: fc.oneof({ maxDepth: 3 }, ...scalars, fc.array(tie("value"), { maxLength: 2 }), tie("group")),
      group: fc.dictionary(
        fc.constantFrom(
          ..."rules commands controls process keywords name x color normal fg inherit margin ranges icon args backends fifo_mode thickness".split(
            " ",
          ),
        ),
        tie("value"),
        { maxKeys: 4 },
      ),
    })).group,
    (plain) => {
      const problems = [];
      const { styles } = readTree(parseAs("libconfig", stringifyLibconfig(plain), "f").root, problems);
      new StyleBook(styles, {}, problems);
      for (const { message } of problems) expect(message).toMatch(/^f:\d+: [^\n]+$/);
    },
  ),
};
