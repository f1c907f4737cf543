import { expect } from "bun:test";
import fc from "fast-check";
import { parseGhosdRules } from "../../../lib/compat/ghosd.ts";
import { cleanText } from "../../../lib/input/clean.ts";
import { readBody } from "../../../lib/notify/markup.ts";
import { pictureHints, readNotification } from "../../../lib/notify/notification.ts";
import { Pictures } from "../../../lib/notify/pictures.ts";
import { decodeMessage, encodeMessage } from "../../../lib/notify/protocol.ts";
import { MAX_PIXELS } from "../../../lib/render/geometry.ts";
import { URGENCIES } from "../../../lib/settings/rules.ts";
import { checkMarkup } from "../../../lib/text/pango.ts";
import { escapeMarkup } from "../../../lib/widgets/notification.ts";

import { anyText, NUMBERS, name, soup } from "../../support/arbitrary.ts";

const BODY_PIECES = [
  ..."<b> </b> <I> </i> <u> </span> <br/> <big> < > & &amp; &lt; &#0; &#x1b; &#xd800; &#99999999; 🎧 ' \" x".split(" "),
  ...[
    '<span font="900" color="red">',
    "<tt>",
    `<span face='a"b' weight=300 font="Fira Code Semi-Bold Italic 90">`,
    "<span size=huge background='#123'>",
    '<img src="/a" alt="<&">',
    '<a href="x">',
    "\n",
  ],
];

export const PROPERTIES = {
  "any body becomes markup that Pango reads, with the same words and only our attributes": fc.property(
    soup(BODY_PIECES),
    (source) => {
      const { markup, plain } = readBody(cleanText(source));
      checkMarkup(markup);
      const ours =
        /<span( ((weight|style)="\w+"|face="[\w ,.+-]+"|underline="single"|(fore|back)ground="#\w{6}"))+>|<\/span>/g;
      expect(markup.replace(ours, "")).toBe(escapeMarkup(plain));
    },
  ),

  "hints of any type make a notification": fc.property(
    fc.dictionary(
      fc.constantFrom("urgency", "value", "image-data", "icon_data", "category", "synchronous", "bgcolor", "resident"),
      fc.oneof(
        fc.anything({ withBigInt: true, withNullPrototype: true }),
        fc.tuple(...Array(6).fill(fc.integer({ min: -1, max: 8 })), fc.uint8Array()),
      ),
    ),
    (hints) => {
      const call = ["", 0, "", "", "", [], hints, -1];
      const { urgency, value = 0 } = readNotification(call, new Pictures(() => undefined).firstOf(pictureHints(call)));
      expect([URGENCIES.includes(urgency), value >= 0]).toEqual([true, true]);
    },
  ),

  "each Ghosd rule is read or reported": fc.property(
    fc.array(
      fc.tuple(
        fc.constantFrom("text", "IMAGE", "x"),
        soup(["a", " ", "_#_"], 3),
        fc.array(fc.constantFrom("-x", "-y", "a.png", "-50", "20", "1", "1", "1", "1", ...NUMBERS), {
          maxLength: 9,
          size: "max",
        }),
      ),
    ),
    (rows) => {
      const lines = rows.map(
        ([kind, keywords, rest]) => `${kind} _#_ ${keywords.replaceAll("\n", "")} _#_ ${rest.join(" ")}`,
      );
      const problems = [];
      const rules = parseGhosdRules(lines.join("\n"), "f", problems);
      expect(rules.length + problems.length).toBe(lines.length);
      for (const { x, y } of rules) expect(Math.max(Math.abs(x), Math.abs(y))).toBeLessThanOrEqual(MAX_PIXELS);
    },
  ),

  "a message keeps its text on the wire": fc.property(anyText, fc.option(name, { nil: undefined }), (text, id) => {
    const wire = encodeMessage({ text, id });
    expect(wire.indexOf("\n")).toBe(wire.length - 1);
    expect(decodeMessage(wire.slice(0, -1))?.text ?? "").toBe(text.trim());
  }),
};
