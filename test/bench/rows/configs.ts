import { OSD } from "../../support/process.ts";
import { user } from "../../support/user.ts";
import { inTurn, wallTime } from "../measure.ts";

export async function configs() {
  const me = user();
  const styles = {
    cfg: (index) => `s${index} = { thickness = 9; x = { offset = 1; }; };\n`,
    toml: (index) => `[s${index}]\nthickness = 9\nx = { offset = 1 }\n`,
  };
  const rows = [];
  for (const [ending, style] of Object.entries(styles)) {
    const check = (count) => {
      const file = me.file(`${count}.${ending}`, Array.from({ length: count }, (_, index) => style(index)).join(""));
      return () => wallTime([OSD, "config", "check", file], me.env);
    };
    const [ours, theirs] = await inTurn(5, check(50_000), check(5000));
    rows.push({ work: `Checking 50,000 styles, .${ending}`, ours, peer: "5,000", theirs, goal: 11 });
  }
  return rows;
}
