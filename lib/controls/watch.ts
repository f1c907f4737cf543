import { LineReader } from "../input/reader.ts";
import type { Control, EventSource } from "../settings/commands.ts";
import { attempt, OsdError } from "../system/error.ts";
import { after, type Cancel } from "../system/loop.ts";
import { Child } from "../system/spawn.ts";
import { watchFiles } from "../system/watch.ts";
import { type Level, percentOf, type Tools } from "./backend.ts";
import { JUST_READ, operate } from "./control.ts";
import { PLAIN_LOCALE } from "./execute.ts";
import { devicesOf } from "./sysfs.ts";

/** One change sends several events; they are read as one. */
const SETTLE_MS = 10;
/** A source says nothing when it has connected, so what changed while it did is looked for this much later. */
const CONNECT_MS = 300;
const RECONNECT_MS = 500;

/** Reports each change of a control's level. It sleeps on events, and tries again only while its server is away. */
export class LevelWatcher {
  private readonly control: Control;
  private readonly tools: Tools;
  private readonly onChange: (level: Level) => void;
  private last: Level;
  private pendingCheck: Cancel | undefined;
  private working = true;

  constructor(control: Control, tools: Tools, onChange: (level: Level) => void) {
    this.control = control;
    this.tools = tools;
    this.onChange = onChange;
    // The firmware's own keys change only `actual_brightness`.
    const files = devicesOf(control).flatMap((device) => [`${device}/brightness`, `${device}/actual_brightness`]);
    if (files.length) watchFiles(files, "write", () => this.checkSoon());
    this.last = operate(control, JUST_READ, tools).level;
    if (!this.follow(control.events) && files.length === 0) {
      const sources = control.events.map((source) => source.command[0]).join(", ");
      throw new OsdError("command", `nothing reports changes of ${control.name}${sources && `; tried ${sources}`}`);
    }
  }

  /** Follows the first source that starts, and when it ends, the rest. */
  private follow(sources: readonly EventSource[]): boolean {
    const [source, ...rest] = sources;
    if (!source) return false;
    const child = attempt(() => new Child(source.command, PLAIN_LOCALE));
    if (child instanceof OsdError) return this.follow(rest);
    const started = performance.now();
    const cancelCatchUp = after(CONNECT_MS, () => this.checkSoon());
    const complaints = new LineReader(child.stderr, {
      name: "events",
      onLines: () => undefined,
      onEnd: () => undefined,
    });
    const { regex } = source;
    new LineReader(child.stdout, {
      name: "events",
      onLines: (lines) => {
        if (!regex || lines.some((line) => this.tools.match(regex, line).length > 0)) this.checkSoon();
      },
      onEnd: () => {
        cancelCatchUp();
        complaints.pause();
        child.end();
        const neverConnected = performance.now() - started < CONNECT_MS;
        if (!neverConnected || !this.follow(rest)) this.reconnect();
      },
    });
    return true;
  }

  /** Waits for the level to be readable again, so that a lesser source does not take over in the meantime. */
  private reconnect(): void {
    after(RECONNECT_MS, () => {
      this.check();
      if (!this.working || !this.follow(this.control.events)) this.reconnect();
    });
  }

  private checkSoon(): void {
    this.pendingCheck ??= after(SETTLE_MS, () => {
      this.pendingCheck = undefined;
      this.check();
    });
  }

  private check(): void {
    const result = attempt(() => operate(this.control, JUST_READ, this.tools));
    this.working = !(result instanceof OsdError);
    if (result instanceof OsdError) return;
    const { level } = result;
    if (percentOf(level) === percentOf(this.last) && level.muted === this.last.muted) return;
    this.last = level;
    this.onChange(level);
  }
}
