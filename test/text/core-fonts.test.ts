// X core fonts in a UTF-8 locale, beside Debian's osd_cat.
import { test } from "bun:test";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const FONTS = [
  ["7x13euro", "œ €"],
  ["-*-courier-*-*-*-*-34-*-*-*-*-*-*-*", "é"],
  ["-adobe-helvetica-bold-r-normal-*-*-240-*-*-p-*-iso8859-1", "é"],
  ["-adobe-helvetica-bold-r-normal--34-240-100-100-p-182-iso8859-1", "é"],
  ["-misc-fixed-medium-r-normal--20-*-*-*-*-*-iso10646-1", "Ж ½"],
  ["-misc-fixed-medium-r-semicondensed--*-*-*-*-c-*-*-*", "Ж ½"],
  ["*courier*", "é"],
  ["fixed,9x15", "é"],
];

async function pictureOf(screen, program) {
  const picture = await screen.restingPicture(program);
  await program.stop();
  await screen.cleared();
  return picture;
}

test.each(FONTS)("%s has the rows and the letters of Debian's osd_cat", async (font, letters) => {
  const screen = await xvfb({ size: "400x300" });
  const me = user({ ...screen.env, LANG: "C.UTF-8" });
  const [args, input] = [["-p", "bottom", "-d", "600", "-f", font], `Hg ${letters}\ntwo\n`];
  const expected = await pictureOf(screen, me.launch(["/usr/bin/osd_cat", ...args], { input }));
  me.start(["osd_cat", ...args], { input });
  await screen.matches(expected);
});

test("a letter that a font's own charset lacks comes from its Unicode twin", async () => {
  const screen = await xvfb({ size: "400x300" });
  const me = user({ ...screen.env, LANG: "C.UTF-8" });
  const cat = (font) => me.start(["osd_cat", "-d0", "-f", font], { input: "½ ¤ é\n" });
  const expected = await pictureOf(screen, cat("7x13"));
  cat("7x13euro");
  await screen.matches(expected);
});
