// The card: the one bar that presses, watchers and the FIFO of a process share.
import type { Reading } from "../input/values.ts";
import { BarFeed, type BarFeedOptions } from "../overlay/bar-feed.ts";
import type { Stage } from "../overlay/stage.ts";
import { styleParser } from "../overlay/style-parser.ts";
import type { LiveConfig } from "../settings/live.ts";
import type { Settings } from "../settings/settings.ts";
import type { Cancel } from "../system/loop.ts";

export interface CardReading extends Reading {
  /** The style to use unless `names` has one. */
  style?: string;
  /** In place of the style's. */
  timeout?: number;
}

/** What one press asks for with `--config` and `--scale`. */
export interface CardSetup {
  settings: LiveConfig<Settings>;
  scale: number | undefined;
}

export class Card {
  readonly stage: Stage;
  private readonly feed: BarFeed<CardReading>;
  private readonly usual: CardSetup;
  private settings: LiveConfig<Settings>;
  private unsubscribe: Cancel | undefined;

  constructor(stage: Stage, settings: LiveConfig<Settings>) {
    this.stage = stage;
    this.settings = settings;
    this.usual = { settings, scale: stage.scale };
    const styles = (): ReturnType<Settings["styles"]> => this.settings.current.styles();
    const parserFor = (style?: string, timeout?: number): ReturnType<typeof styleParser> =>
      styleParser(styles, { style, timeout, max: 100, animate: true }, stage.warn);
    const usual = parserFor();
    this.feed = new BarFeed<CardReading>(stage, {
      parse: usual.parse,
      resolve: (reading) => {
        const { style, timeout } = reading;
        return ((style ?? timeout) === undefined ? usual : parserFor(style, timeout)).resolve(reading);
      },
    });
    this.useSettings(settings);
  }

  /** It is painted at the end of this turn of the loop. The setup also holds for later lines of a descriptor. */
  show(reading: CardReading, { settings, scale }: CardSetup = this.usual): void {
    this.useSettings(settings);
    this.stage.scale = scale;
    this.settings.refresh();
    this.feed.show(reading);
  }

  /** Settles when nothing more is to come of what was shown last. */
  async complete(): Promise<void> {
    await this.feed.coverShown;
  }

  /** Paints now. */
  flush(): void {
    this.feed.overlay.flush();
  }

  hide(): void {
    this.feed.overlay.hide();
  }

  /** Shows the lines of a descriptor too. */
  read(options: Pick<BarFeedOptions, "fd" | "name" | "onDone">): Cancel {
    return this.feed.read({ ...options, report: false });
  }

  close(): void {
    this.unsubscribe?.();
    this.stage.close();
  }

  private useSettings(settings: LiveConfig<Settings>): void {
    if (this.unsubscribe && settings === this.settings) return;
    this.unsubscribe?.();
    this.settings = settings;
    this.stage.followTheme(settings);
    this.unsubscribe = this.stage.display.live ? settings.subscribe(() => this.feed.restyle()) : undefined;
  }
}
