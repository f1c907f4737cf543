import { OSD } from "../../support/process.ts";
import { inTurn } from "../measure.ts";

import { CORNER, stage } from "../stage.ts";

export async function start() {
  const { me, frame, link, timeTo } = await stage();
  const hello = me.file("hello", "Hello, world\n");
  const first =
    (...argv) =>
    () =>
      timeTo(argv, hello, () => frame.signature(CORNER) !== 0);
  const [core, osdCat] = await inTurn(60, first(link("osd_cat")), first("/usr/bin/osd_cat"));
  const aosd = ["aosd_cat", "-n", "DejaVu Sans 20", "-p", "0", "-x", "0", "-y", "0", "-f", "0", "-t", "0"];
  const [pango, aosdCat] = await inTurn(60, first(OSD, "cat", "-f", "DejaVu Sans 20"), first(...aosd));
  return [
    { work: "Start to first pixel, as osd_cat", ours: core, peer: "osd_cat", theirs: osdCat, goal: 1.8 },
    { work: "Start to first pixel, DejaVu Sans 20", ours: pango, peer: "aosd_cat", theirs: aosdCat, goal: 1.75 },
  ];
}
