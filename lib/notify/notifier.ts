import type { Stage } from "../overlay/stage.ts";
import type { Rule } from "../settings/rules.ts";
import type { Settings } from "../settings/settings.ts";
import { after } from "../system/loop.ts";
import { matchingRules, noticeFor } from "./looks.ts";
import type { Message } from "./protocol.ts";
import { type Entry, Stack } from "./stack.ts";

const MAX_ON_SCREEN = 6;
/** However fast messages come, the screen changes no more often than this. */
const BATCH_MS = 50;
/** A message that is pushed off sooner than this counts as skipped. */
const READING_MS = 1000;
const COUNTER = Symbol("skipped");
const COUNTER_RULE: Rule = { keywords: [], icon: "info" };

interface Waiting {
  message: Message;
  rules: readonly Rule[];
}

/** Decides which messages are shown: under a flood, the newest, with a count of the rest. */
export class Notifier {
  private readonly stage: Stage;
  private readonly settings: () => Settings;
  private readonly stack: Stack;
  private waiting: Waiting[] = [];
  private skipped = 0;
  private uncounted = 0;
  private batchPending = false;
  private lastBatch = Number.NEGATIVE_INFINITY;

  constructor(stage: Stage, settings: () => Settings) {
    this.stage = stage;
    this.settings = settings;
    this.stack = new Stack(stage, () => {
      if (this.messages().length > 1) this.dropOldest();
      else
        for (const counter of this.stack.entries.filter((entry) => entry.id === COUNTER))
          this.stack.remove(counter, false);
    });
  }

  receive(message: Message): void {
    const { id } = message;
    const earlier = id === undefined ? -1 : this.waiting.findIndex((each) => each.message.id === id);
    if (message.close) {
      if (earlier >= 0) this.waiting.splice(earlier, 1);
      const entry = this.stack.find(id);
      if (entry) this.stack.remove(entry, true);
      return;
    }
    const rules = matchingRules(this.settings().rules, message.text);
    if (rules.length === 0) return;
    if (earlier >= 0) this.waiting[earlier] = { message, rules };
    else if (this.waiting.push({ message, rules }) > MAX_ON_SCREEN) {
      this.waiting.shift();
      this.uncounted++;
    }
    this.showSoon();
  }

  private messages(): Entry[] {
    return this.stack.entries.filter((entry) => entry.id !== COUNTER);
  }

  private dropOldest(): void {
    const [oldest] = this.messages();
    if (!oldest) return;
    this.stack.remove(oldest, false);
    if (performance.now() - oldest.shownAt >= READING_MS) return;
    this.uncounted++;
    this.showSoon();
  }

  private showSoon(): void {
    if (this.batchPending) return;
    this.batchPending = true;
    after(Math.max(0, this.lastBatch + BATCH_MS - performance.now()), () => this.showBatch());
  }

  private showBatch(): void {
    for (const { message, rules } of this.waiting.splice(0)) {
      if (!this.stack.find(message.id) && this.messages().length >= MAX_ON_SCREEN) this.dropOldest();
      this.show(message.id, message, rules);
    }
    if (this.uncounted > 0) {
      this.skipped = this.uncounted + (this.stack.find(COUNTER) ? this.skipped : 0);
      this.uncounted = 0;
      this.show(COUNTER, { text: `${this.skipped} earlier ${this.skipped === 1 ? "message" : "messages"} skipped` }, [
        COUNTER_RULE,
      ]);
    }
    this.batchPending = false;
    this.lastBatch = performance.now();
  }

  private show(id: Entry["id"], message: Message, rules: readonly Rule[]): void {
    const book = this.settings().styles();
    this.stack.show(
      id,
      rules.map((rule) => noticeFor(message, rule, book, this.stage.warn)),
    );
  }
}
