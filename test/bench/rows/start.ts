import { symlinkSync } from "node:fs";
import { OSD } from "../../support/process.ts";
import { released } from "../../upgrade/released.ts";
import { inTurn, rewrite } from "../measure.ts";
import { CORNER, stage } from "../stage.ts";

const CARD_IN_CORNER = '[default]\ninherit = "card"\nanchor = "top left"\nmargin = 0\n';

export async function start() {
  const { me, frame, link, timeTo } = await stage();
  const hello = me.file("hello", "Hello, world\n");
  const first =
    (...argv) =>
    () =>
      timeTo(argv, hello, () => frame.signature(CORNER) !== 0);
  const { osd: older } = await released("0.2");
  rewrite(older);
  symlinkSync(older, `${me.home}/osd_cat`);
  const cats = [link("osd_cat"), "/usr/bin/osd_cat", `${me.home}/osd_cat`];
  const [core, osdCat, oldCore] = await inTurn(60, ...cats.map((cat) => first(cat)));
  const [value, corner] = [me.file("value", "50\n"), me.file("corner.toml", CARD_IN_CORNER)];
  const firstCard = (osd) => () => timeTo([osd, "bar", "-q", "-c", corner], value, () => frame.signature(CORNER) !== 0);
  const [card, oldCard] = await inTurn(60, firstCard(OSD), firstCard(older));
  const aosd = ["aosd_cat", "-n", "DejaVu Sans 20", "-p", "0", "-x", "0", "-y", "0", "-f", "0", "-t", "0"];
  const [pango, aosdCat] = await inTurn(60, first(OSD, "cat", "-f", "DejaVu Sans 20"), first(...aosd));
  return [
    { work: "Start to first pixel, as osd_cat", ours: core, peer: "osd_cat", theirs: osdCat, goal: 1.8 },
    { work: "Start to first pixel, as osd_cat", ours: core, peer: "release 0.2", theirs: oldCore, goal: 1 },
    { work: "Start to first pixel, `osd bar`", ours: card, peer: "release 0.2", theirs: oldCard, goal: 1 },
    { work: "Start to first pixel, DejaVu Sans 20", ours: pango, peer: "aosd_cat", theirs: aosdCat, goal: 1.75 },
  ];
}
