import { expect } from "bun:test";
import fc from "fast-check";
import { joinWords, splitWords } from "../../../lib/input/words.ts";
import { boundInConfig } from "../../../lib/keys/sway-config.ts";
import { commandIn, encodeWords, nopTexts } from "../../../lib/keys/words.ts";
import { attempt, OsdError } from "../../../lib/system/error.ts";
import { BatteryAlerts } from "../../../lib/watch/battery-alerts.ts";

const from = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 30 });
const words = fc.array(fc.oneof(fc.string({ unit: "grapheme" }), from(..."a '\"\\$;,%\n#")), { minLength: 1 });

export const PROPERTIES = {
  "joined words split into the same words": fc.property(words, (all) => {
    expect(splitWords(joinWords(all))).toEqual(all);
  }),

  "the words of our own binding come back whole, and hold nothing that a compositor reads": fc.property(
    words,
    (all) => {
      expect(encodeWords(all)).toMatch(/^[\w.% -]+$/);
      expect(nopTexts(`nop ${encodeWords(all)}`).map(commandIn)).toEqual([all]);
    },
  ),

  "any binding gives words, nothing or a message": fc.property(
    from("nop ", "osd ", "brt", "osd-keys ", ..."'\"\\;,[]% "),
    (command) => {
      for (const text of nopTexts(command)) {
        const result = attempt(() => commandIn(text));
        expect(result === undefined || result instanceof OsdError || Array.isArray(result)).toBe(true);
      }
    },
  ),

  "a binding at the top of a sway config is found whatever follows it": fc.property(
    from("bindsym ", "bindcode ", "set ", "$a", "$a$a ", "mode ", "--locked ", "123", ...'{}\n\n\\"#+ '),
    (rest) => {
      expect(boundInConfig(`bindsym F1 nop\nfont fixed\n${rest}`, "/none")).toContainEqual({ key: "F1", modifiers: 0 });
    },
  ),

  "a battery that only runs down warns once at each threshold": fc.property(
    fc.array(fc.integer({ min: 0, max: 100 })),
    (readings) => {
      const alerts = new BatteryAlerts();
      const falling = [100, 12, 3, ...readings].sort((a, b) => b - a);
      const given = falling.flatMap((percent) => alerts.next({ percent, plugged: false, charging: false }, {}) ?? []);
      expect(given).toEqual(["low", "critical"]);
    },
  ),
};
