// Makes docs/gallery.md and its pictures again. dist/osd draws them; ImageMagick only puts a wallpaper behind.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { builtInThemes } from "../lib/settings/builtin.ts";

interface Exhibit {
  name: string;
  title: string;
  /** Each is drawn on a screen of its own, and the screens are laid out in `columns`. */
  commands: string[];
  screen: string;
  columns: number;
  /** It shows what a desktop is doing, so it is drawn under this script of test/support. */
  staged?: string;
  /** Its one command is the notifier, which draws what these send. */
  senders?: string[];
}

const EXHIBITS: Exhibit[] = [
  {
    name: "card",
    title: "The card",
    screen: "520x170",
    columns: 2,
    commands: [
      "echo 65 | osd bar",
      "echo '65!' | osd bar",
      "echo 120 | osd bar",
      "echo '80 brightness' | osd bar",
      "echo '40! mic -- Headset' | osd bar",
      "echo 'media -- Erik Satie – Gymnopédie No. 1' | osd bar",
    ],
  },
  {
    name: "automatic",
    title: "Cards that need no key",
    screen: "520x212",
    columns: 2,
    commands: [
      "echo 'layout -- German' | osd bar",
      "echo 'num_lock -- Num Lock on' | osd bar",
      "echo 'power_saver -- Power saver' | osd bar",
      "echo 'power_performance -- Performance' | osd bar",
      "echo '62 battery_charging -- Charger connected' | osd bar",
      "echo '15 battery_warning battery -- Battery low' | osd bar",
      "echo '62 battery -- On battery' | osd bar",
      "echo '5 battery_critical battery -- Battery critical' | osd bar -t 1000",
    ],
  },
  {
    name: "song",
    title: "A song with its cover",
    screen: "1040x200",
    columns: 1,
    commands: ["osd brt media_show"],
    staged: "staged-song.ts",
  },
  {
    name: "square",
    title: "The square",
    screen: "260x380",
    columns: 4,
    commands: [
      "echo 65 | osd bar -s square",
      "echo '65!' | osd bar -s square",
      "echo '80 brightness' | osd bar -s square",
      "echo 'caps_lock -- Caps Lock on' | osd bar -s square",
    ],
  },
  {
    name: "styles",
    title: "Other built-in styles",
    screen: "1040x170",
    columns: 1,
    commands: ["echo 65 | osd bar -s light", "echo 65 | osd bar -s tv", "echo 65 | osd bar -s strip"],
  },
  {
    name: "text",
    title: "Text",
    screen: "1040x170",
    columns: 1,
    commands: [
      "printf 'Any language: 日本語, 中文\\nالعربية, עברית, and emoji 🎧\\n' | osd cat -p middle -A center -l 2",
      "osd cat -b percentage -P 65 -T Volume -c 'lawn green' -p middle -A center",
      "osd show --icon battery --markup 'Battery at <b>12 %</b>'",
    ],
  },
  {
    name: "panel",
    title: "The panel",
    screen: "1040x80",
    columns: 1,
    commands: ["osd panel &"],
    staged: "staged-desktop.ts",
  },
  {
    name: "notifications",
    title: "Notifications",
    screen: "420x430",
    columns: 1,
    commands: ["osd serve --dbus &"],
    senders: [
      "notify-send -i audio-volume-high -h int:value:65 Volume",
      "notify-send -i folder 'Backup finished' '<b>1,204 files</b> were copied. Three that were in use are left for tonight.'",
      "notify-send -u critical -i battery-caution 'Battery at 4 %' 'Plug in now'",
      "notify-send -i dialog-information -A now=Restart -A later=Later 'Updates are ready' '12 packages were installed' &",
    ],
  },
];

const docs = import.meta.dir;
const folder = mkdtempSync(`${tmpdir()}/osd-gallery-`);

function run(...argv: string[]): void {
  const env = { PATH: `${docs}/../dist:${process.env.PATH}`, HOME: folder, XDG_RUNTIME_DIR: folder };
  const { exitCode, stderr } = Bun.spawnSync(argv, { cwd: folder, env });
  if (exitCode !== 0) throw new Error(`${argv.join(" ")}: ${stderr}`);
}

/** Lays the files out in rows, at twice the size for dense screens, over one gradient. */
function compose(name: string, rows: readonly string[][]): void {
  const layout = [...rows.flatMap((row) => ["(", ...row, "+append", ")"]), "-append"];
  const gradient = ["-sparse-color", "barycentric", "0,0 #2b4a7a %w,%h #d9a086"];
  const wallpaper = ["(", "+clone", "-alpha", "off", ...gradient, ")", "+swap", "-composite"];
  run("convert", ...layout, ...wallpaper, "-depth", "8", "-strip", `${docs}/pictures/${name}.png`);
}

/** Runs the notifier on a bus of its own, until it has drawn all that was sent. */
function serve(server: string, senders: readonly string[]): void {
  const started = "pid=$!; trap 'kill $pid' EXIT; gdbus wait -e -t 20 org.freedesktop.Notifications";
  const drawn = `until osd notices status | grep -q ' ${senders.length} shown'; do sleep 0.1; done; sleep 1`;
  const script = [`${server} &`, started, ...senders, drawn, "osd notices dismiss-all"];
  run("timeout", "60", "dbus-run-session", "--", "sh", "-ec", script.join("\n"));
}

function draw(command: string, screen: string, file: string, { staged, senders }: Partial<Exhibit> = {}): string {
  const doubled = screen.replace(/\d+/g, (side) => String(Number(side) * 2));
  const stage = staged ? [process.execPath, `${docs}/../test/support/${staged}`] : [];
  const line = `${command.replace(/ &$/, "")} --png ${file} --screen ${doubled} --scale 2`;
  if (senders) serve(line, senders);
  else run(...stage, "sh", "-c", line);
  return file;
}

const sections = EXHIBITS.map(({ name, title, commands, screen, columns, staged, senders }) => {
  const files = commands.map((command, index) => draw(command, screen, `${name}-${index}.png`, { staged, senders }));
  compose(name, Object.values(Object.groupBy(files, (_, index) => Math.floor(index / columns))) as string[][]);
  const listing = [senders || name === "song" ? "console" : "sh", ...commands, ...(senders ?? [])].join("\n");
  return `## ${title}\n\n![${title}](pictures/${name}.png)\n\n\`\`\`${listing}\n\`\`\`\n`;
});
/** Each theme's preview twice, side by side: over a light wallpaper and over a dark one. */
function themeSection(name: string): string {
  const file = draw(`osd themes ${name}`, "820x280", `theme-${name}.png`);
  const over = (colors: string): string[] => ["(", "-size", "1640x560", `gradient:${colors}`, file, "-composite", ")"];
  const small = ["-resize", "50%", "-depth", "8", "-strip", `${docs}/pictures/theme-${name}.png`];
  run("convert", ...over("#f4f1ea-#c9dcef"), ...over("#0d1220-#33263f"), "+append", ...small);
  return `### ${name}\n\n![The ${name} theme](pictures/theme-${name}.png)\n`;
}

const themes = builtInThemes().map(({ name }) => name);
const aboutThemes =
  "Each picture is `osd themes NAME --png FILE`. Choose a [theme](themes.md) with `osd config set theme NAME`.";
sections.push(`## Themes\n\n${aboutThemes}\n`, ...themes.map(themeSection));
run(process.execPath, `${docs}/../test/support/staged-session.ts`, `${docs}/pictures/readme.png`);
const introduction =
  "# Gallery\n\nEach picture is `osd`'s own `--png` output over a gradient. `npm run gallery` makes this page again.\n";
writeFileSync(`${docs}/gallery.md`, [introduction, ...sections].join("\n"));
rmSync(folder, { recursive: true });
