import { expect } from "bun:test";
import fc from "fast-check";
import { formatPlayerList, parsePlayerList } from "../../../lib/controls/player-list.ts";
import { balancedVolumes, balanceOf } from "../../../lib/controls/sound/channels.ts";
import { originsOf, parseLinks } from "../../../lib/controls/sound/links.ts";
import { fileNameOf, playerFrom } from "../../../lib/desktop/mpris/player.ts";

const names = fc.array(fc.stringMatching(/^[a-z][\w.]{0,9}$/), { minLength: 1 });
const keys = ["xesam:artist", "xesam:title", "xesam:url", "mpris:trackid", "mpris:artUrl"];
const metadata = fc.oneof(fc.anything(), fc.dictionary(fc.constantFrom(...keys), fc.anything()));
const node = fc.constantFrom("mic", "a:b", "filter", "gate", "app", "source");
/** Front left and right, centre, and rear left and right. */
const positions = [1, 2, 3, 5, 6];

export const PROPERTIES = {
  "whatever a player says, it has short words and a usable volume": fc.property(
    metadata,
    fc.anything(),
    (Metadata, other) => {
      const {
        artist,
        title,
        fileName,
        cover = "",
        volume = 0,
      } = playerFrom("x", { Metadata, Volume: other, PlaybackStatus: other });
      for (const text of [artist, title, fileName]) expect(text.length).toBeLessThanOrEqual(1000);
      expect([typeof cover, volume >= 0 && volume < Infinity]).toEqual(["string", true]);
    },
  ),

  "a file's name is read back from its URL": fc.property(fc.string({ unit: "grapheme" }), (name) => {
    expect(fileNameOf(`file:///music/${encodeURIComponent(name)}`)).toBe(name);
  }),

  "a list of players is read back as it was written": fc.property(names, names, (preferred, ignored) => {
    expect(parsePlayerList(formatPlayerList(preferred.join(", "), ignored.join()), "*")).toEqual({
      preferred,
      ignored,
    });
  }),

  "a balance is read back, and leaves the loudest channel as it is": fc.property(
    fc.array(fc.integer({ min: 10_000, max: 98_304 }), { minLength: 5, maxLength: 5 }),
    fc.nat(100),
    (volumes, percent) => {
      const after = balancedVolumes({ volumes, positions }, percent / 100);
      expect(Math.round(100 * balanceOf({ volumes: after, positions }))).toBe(percent);
      expect([Math.max(...after), after[2]]).toEqual([Math.max(...volumes), volumes[2]]);
    },
  ),

  "a microphone is an origin just when links lead from it, circles or not": fc.property(
    fc.array(fc.tuple(node, node)),
    (links) => {
      const listing = links.map(([from, to]) => `${from}:out\n  |-> ${to}:in\n${to}:in\n  |<- ${from}:out\n`).join("");
      const fed = new Set(links.flatMap(([from, to]) => (from === "mic" ? [to] : [])));
      for (const each of fed) for (const [from, to] of links) if (from === each) fed.add(to);
      expect(originsOf("source", parseLinks(listing), new Set(["mic"])).includes("mic")).toBe(fed.has("source"));
    },
  ),
};
