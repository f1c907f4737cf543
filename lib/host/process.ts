// What the services of one process share, and their starting and stopping. `osd panel` has one, the daemon several.
import { GHOSD_FILES, readWithGhosd } from "../compat/ghosd.ts";
import { XOB_FILES } from "../compat/xob.ts";
import { Controls } from "../controls/controls.ts";
import { expectedDisplay, whenDisplayAnswers } from "../display/probe.ts";
import { Stage, type StageOptions } from "../overlay/stage.ts";
import type { LiveConfig } from "../settings/live.ts";
import { OWN_FILES, searchFor } from "../settings/locations.ts";
import { openSettings } from "../settings/open.ts";
import type { Settings } from "../settings/settings.ts";
import { attemptAsync, OsdError, type Warn, warnOnce } from "../system/error.ts";
import { delay } from "../system/loop.ts";
import { currentScope, type Scope, withScope } from "../system/scope.ts";
import { waitForServer } from "../system/slow-start.ts";
import { Card } from "./card.ts";
import type { Host, Service, StartService } from "./service.ts";
import { ShownLevels } from "./shown.ts";

export interface ProcessOptions extends Omit<StageOptions, "onError">, Partial<Pick<Host, "showError" | "press">> {
  /** In place of the usual config files. */
  config?: string;
  /** A client started this process and waits for it, so a display that has no socket is not waited for. */
  startedOnDemand?: boolean;
  onDisplayLost(error: OsdError): void;
}

export interface RunningService<Options> {
  service: Service<Options>;
  stop(): Promise<void>;
}

/** Beyond this many config files, the one that was opened first is forgotten. */
const MAX_SETTINGS = 16;
/** The longest that a stalled Wayland compositor may keep the loop from its other work. */
const STALL_TIMEOUT_MS = 250;

export class HostProcess {
  readonly controls: Controls = new Controls((message) => this.options.warn(message));
  readonly shown: ShownLevels = new ShownLevels();
  readonly options: ProcessOptions;
  /** What is shared belongs to no service, whichever asks for it first. */
  private readonly scope = currentScope();
  private readonly settingsByFile = new Map<string | undefined, LiveConfig<Settings>>();
  private rootStage: Stage | undefined;
  private opening: Promise<unknown> | undefined;
  private sharedCard: Card | undefined;

  constructor(options: ProcessOptions) {
    this.options = options;
  }

  /** Opens the display at first use. */
  get stage(): Stage {
    const { options } = this;
    this.rootStage ??= this.shared(() => {
      const settings = this.settings();
      const stage = new Stage({ ...options, stallTimeout: STALL_TIMEOUT_MS, onError: options.onDisplayLost });
      stage.followTheme(settings);
      return stage;
    });
    return this.rootStage;
  }

  /**
   * Resolves when `stage` and `card` no longer block: the display is open, or they will throw why it is not. At login
   * that can take any time, so a key press makes its change first.
   */
  async displayReady(): Promise<void> {
    const { backend, png, startedOnDemand, warn } = this.options;
    if (this.rootStage || png !== undefined) return;
    const open = (): Promise<Stage> => whenDisplayAnswers(backend, () => this.stage);
    const wait = (): Promise<unknown> =>
      waitForServer(expectedDisplay(backend), warn, startedOnDemand ? () => attemptAsync(open) : open);
    this.opening ??= this.shared(() => attemptAsync(wait)).finally(() => {
      this.opening = undefined;
    });
    await this.opening;
  }

  get card(): Card {
    this.sharedCard ??= this.shared(() => {
      const onError = (error: OsdError): void => this.options.warn(error.message);
      return new Card(this.stage.branch({ onError }), this.settings());
    });
    return this.sharedCard;
  }

  /** With no file, those of the process. */
  settings(config: string | undefined = this.options.config): LiveConfig<Settings> {
    const settings =
      this.settingsByFile.get(config) ??
      this.shared(() =>
        openSettings(searchFor(config, OWN_FILES, XOB_FILES, GHOSD_FILES), this.options.warn, readWithGhosd),
      );
    settings.onRefused = ({ message }) => this.options.showError?.(message);
    this.settingsByFile.set(config, settings);
    const named = [...this.settingsByFile.keys()].filter((file) => file !== this.options.config);
    if (named.length > MAX_SETTINGS) this.settingsByFile.delete(named[0]);
    return settings;
  }

  /** Rejects if it cannot start. `onEnd` is called when it has stopped by itself, with the cause if it has failed. */
  async start<Options>(
    start: StartService<Options>,
    options: Options,
    onEnd: (failure: unknown) => void,
    warn: Warn = this.options.warn,
  ): Promise<RunningService<Options>> {
    await this.displayReady();
    // A file is painted once, so its colours must be known first.
    if (this.options.png !== undefined) await this.stage.theme?.ready;
    const owner = this;
    let stage: Stage | undefined;
    let starting: Promise<Service<Options>>;
    let stopping: Promise<void> | undefined;
    const stop = (): Promise<void> => {
      stopping ??= Promise.resolve()
        .then(() =>
          starting.then(
            (service) => service.stop(),
            () => undefined,
          ),
        )
        .finally(() => stage?.close());
      return stopping;
    };
    const end = (failure?: unknown): void => {
      if (!stopping) stop().then(() => onEnd(failure), onEnd);
      // Shared work that the service began outlives it, and a bug there must still be reported.
      else if (failure !== undefined && !(failure instanceof OsdError)) this.scope?.onError(failure);
    };
    const host: Host = {
      get stage() {
        stage ??= owner.stage.branch({ warn, onError: end, scope });
        return stage;
      },
      get settings() {
        return owner.settings();
      },
      get card() {
        return owner.card;
      },
      config: this.options.config,
      controls: this.controls,
      shown: this.shown,
      warn: warnOnce(warn),
      showError: (message) => this.options.showError?.(message),
      press: this.options.press,
      end,
    };
    const scope: Scope = { onError: end };
    // Begun from the loop, so that what it does after an `await` is in its scope too.
    starting = withScope(scope, () => delay(0)).then(() => start(host, options));
    try {
      return { service: await starting, stop };
    } catch (error) {
      await stop();
      throw error;
    }
  }

  /** Closes the display and the controls. */
  close(): void {
    this.rootStage?.close();
    this.sharedCard?.close();
    this.controls.close();
  }

  private shared<T>(make: () => T): T {
    return withScope(this.scope, make);
  }
}
