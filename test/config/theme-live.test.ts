// The theme on a real screen: it reaches everything, follows saves, X resources and the desktop, and spares old files.
import { expect, test } from "bun:test";
import { rmSync } from "node:fs";
import { loadSettings } from "../../lib/settings/settings.ts";
import { themeColors } from "../../lib/widgets/theme.ts";
import { sessionBus } from "../support/bus.ts";
import { expectSuccess } from "../support/expect.ts";
import { Picture } from "../support/picture.ts";
import { settingsPortal } from "../support/portal.ts";
import { asleep, until } from "../support/process.ts";
import { user } from "../support/user.ts";
import { xvfb } from "../support/xvfb.ts";

const CONFIG = ".config/osd/config.toml";
/** With no compositor, backgrounds are solid. */
const [DARK, LIGHT, NORD] = [0x1c1c20, 0xfafafc, 0x2e3440];
const mostly = (color) => (picture) => picture.count(color) > 5000;

async function desktop(config) {
  const screen = await xvfb();
  const me = user(screen.env);
  if (config !== undefined) me.file(CONFIG, config);
  const card = (line = "65") => {
    const bar = me.start(["bar", "-q", "-t0"]);
    bar.write(`${line}\n`);
    return bar;
  };
  return { screen, me, card, set: async (...words) => expectSuccess(await me.run(["config", "set", ...words])) };
}

async function drawn(me, words, input = "65\n") {
  expectSuccess(await me.run([...words, "--png", "a.png", "--screen", "640x360"], { input }));
  return Picture.load(`${me.home}/a.png`);
}

test("from an empty home, one command each makes it light, larger, in another font and at the top", async () => {
  const { screen, card, set } = await desktop();
  card("65! -- Headphones");
  const first = await screen.until(mostly(DARK), "the dark card");
  await set("theme", "light");
  const light = await screen.until((picture) => mostly(LIGHT)(picture) && !picture.count(DARK), "a light muted card");
  expect(light.bounds()).toEqual(first.bounds());
  await set("scale", "1.5");
  const large = await screen.until((picture) => picture.bounds()?.width > 1.45 * light.bounds().width, "a larger card");
  await set("font", "DejaVu Serif");
  await screen.until((picture) => mostly(LIGHT)(picture) && picture.differences(large) > 200, "another font");
  await set("anchor", "top");
  await screen.until((picture) => picture.bounds()?.y === 108, "the card at the top");
});

test("one save changes the card, a notification, the panel and a message", async () => {
  const { screen, me, card, set } = await desktop();
  await sessionBus(me);
  me.file(".config/osd/panel.yml", "position: top\nleft: [{ text: Hello }]\n");
  card();
  for (const words of [["panel"], ["serve", "--dbus"], ["show", "-t0", "A message"]]) me.start(words);
  await me.shell("gdbus wait -e -t 20 org.freedesktop.Notifications; notify-send -t 0 Summary Body");
  const allIn = (color) => (picture) =>
    picture.bands().length === 4 && picture.bands().every((band) => picture.crop(band).count(color) > 3000);
  await screen.until(allIn(DARK), "four dark things");
  await set("theme", "nord");
  const nord = await screen.until(allIn(NORD), "four things in nord");
  expect(nord.count(DARK)).toBe(0);
  await set("radius", "0");
  const isSquare = (picture, { x, y }) => picture.crop({ x, y, width: 2, height: 2 }).bounds()?.width === 2;
  await screen.until((picture) => picture.bands().every((band) => isSquare(picture, band)), "square corners");
});

test("a theme file is followed, a bad one leaves the last good look, and a deleted config gives the default", async () => {
  const { screen, me, card } = await desktop('theme = "mine"');
  const save = (text) => me.file(".config/osd/themes/mine.toml", text);
  save('background = "#402000"');
  const bar = card();
  await screen.until(mostly(0x402000), "my theme");
  save('inherit = "nord"');
  await screen.until(mostly(NORD), "the saved theme");
  save('inherit = "mine"');
  await until(() => bar.stderr.includes("inherits from itself"));
  save("#".repeat(2 ** 20));
  await until(() => bar.stderr.includes("larger than"));
  await asleep(bar.pid);
  await screen.until(mostly(NORD), "the last good look");
  rmSync(`${me.home}/${CONFIG}`);
  await screen.until(mostly(DARK), "the default look");
});

test("a saved misspelt key shows the error card, in the theme that the same save sets", async () => {
  const { screen, me } = await desktop();
  const daemon = me.start(["daemon"]);
  await asleep(daemon.pid);
  me.file(CONFIG, 'theme = "light"\nacent = "red"\n');
  const { error_background } = themeColors(loadSettings([`${me.home}/${CONFIG}`], []).theme().colors, Number);
  await screen.until(mostly(error_background & 0xffffff), "a light error card");
  expect(daemon.stderr).toContain('did you mean "accent"');
});

test("an old error in xob's file does not block a save of the config", async () => {
  const { screen, me, card, set } = await desktop();
  me.file(".config/xob/styles.cfg", 'old = { thickness = "wide"; };');
  card();
  await screen.until(mostly(DARK), "the dark card");
  await set("theme", "nord");
  await screen.until(mostly(NORD), "nord");
});

test("colours that are derived from an X resource follow it", async () => {
  const { screen, me, card } = await desktop('background = "xrdb:background"');
  const merge = (color) => me.shell(`echo '*background: ${color}' | xrdb -nocpp -merge`);
  await merge("#102030");
  card();
  await screen.until((picture) => mostly(0x102030)(picture) && picture.count(0xffffff) > 500, "white on dark");
  await merge("#f0f0e0");
  await screen.until((picture) => mostly(0xf0f0e0)(picture) && picture.count(0x202024) > 500, "dark on light");
});

test("auto follows the portal, also one that starts late, and is dark without one", async () => {
  const { screen, me, card } = await desktop('theme = "auto"');
  await sessionBus(me);
  const bar = card();
  await screen.until(mostly(DARK), "dark with no portal");
  const portal = await settingsPortal(me, 2);
  await screen.until(mostly(LIGHT), "light");
  expect(
    (await drawn(me, ["bar", "-q"])).differences(
      await drawn(me, ["bar", "-q", "-c", me.file("l.toml", 'theme = "light"')]),
    ),
  ).toBe(0);
  portal.set(1);
  await screen.until(mostly(DARK), "dark again");
  portal.set(0);
  await screen.until(mostly(LIGHT), "light for no preference");
  await asleep(bar.pid);
  expect(bar.stderr).toBe("");
});

const EVERYTHING = 'theme = "light"\naccent = "red"\nfont = "DejaVu Serif"\nradius = 2\nanchor = "top"\n';

test.each([
  ["xob with our config", ["xob", "-q", "-s", "card", "-c", CONFIG], "scale = 2\n"],
  ["wob", ["wob"], "scale = 2\n"],
  ["osd_cat", ["osd_cat"], "scale = 2\n"],
  ["a table with no inherit", ["bar", "-q"], "[default]\nthickness = 30\nnumber = true\n"],
  ["a table named like a key", ["bar", "-q", "-s", "foreground"], "[foreground]\nthickness = 30\n"],
  ["text with its own colours and font", ["show", "-f", "Sans 20", "--background", "navy", "--radius", "9", "Hi"], ""],
])("%s takes no theme", async (_, words, more) => {
  const me = user();
  me.file(CONFIG, more.startsWith("[") ? more : "");
  const before = await drawn(me, words);
  me.file(CONFIG, EVERYTHING + more);
  expect(before.bounds()).toBeDefined();
  expect((await drawn(me, words)).differences(before)).toBe(0);
});

test("a table named theme is a style, and a style's own value wins over the theme", async () => {
  const me = user();
  me.file(CONFIG, 'accent = "#ff0000"\nanchor = "top"\n[theme]\ninherit = "card"\ncolor.normal.fg = "#00ff00"\n');
  const [usual, own] = [await drawn(me, ["bar", "-q"]), await drawn(me, ["bar", "-q", "-s", "theme"])];
  expect([usual.count(0xff0000) > 500, own.count(0xff0000), own.count(0x00ff00) > 500]).toEqual([true, 0, true]);
  expect(own.bounds().y).toBe(72);
});

test("osd cat takes the theme's colours and typeface", async () => {
  const me = user();
  me.file(CONFIG, 'theme = "light"\nfont = "DejaVu Serif 9"');
  const themed = await drawn(me, ["cat"], "Words\n");
  me.file(CONFIG, "");
  const byHand = await drawn(me, ["cat", "-f", "DejaVu Serif Bold 28", "-c", "#202024", "-u", "white"], "Words\n");
  expect(themed.differences(byHand)).toBe(0);
});
