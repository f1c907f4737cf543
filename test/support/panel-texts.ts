// A program that prints the texts of a panel's left side as one JSON line, at first and after each change.
import { loadPanel } from "../../lib/index.ts";

const panel = await loadPanel(process.argv.at(-1), { onWarning: console.error });
do console.log(JSON.stringify(panel.state.left.map(({ text }) => text)));
while (await panel.changed());
