// Which rules apply to a notice, and what they decide.
import type { Rule } from "../settings/rules.ts";
import { type Content, textOf } from "./notice.ts";

/** For a message that no rule gives a look. */
export const DEFAULT_RULE: Rule = { keywords: [] };
const CONDITIONS: readonly string[] = ["keywords", "app", "urgency", "category"];
const FLAGS: readonly string[] = ["history", "ignorePause"];

export interface RuleMatch {
  /** The rules that give it its look. A message shows once for each, and a notification once in all. */
  rules: readonly Rule[];
  /** Why it is not shown, if it is not. */
  refusal: "dropped" | "unmatched" | undefined;
  history: boolean | undefined;
  ignorePause: boolean | undefined;
}

/** It names an app, an urgency or a category. Any other rule may have been written with only plain messages in mind. */
export const isSpecific = (rule: Rule): boolean => (rule.app ?? rule.urgency ?? rule.category) !== undefined;
const hasCondition = (rule: Rule): boolean => rule.keywords.length > 0 || isSpecific(rule);

/** Such a rule has no say in whether a message shows, or how often. */
function setsOnlyFlags(rule: Rule): boolean {
  const keys = Object.keys(rule).filter((key) => !CONDITIONS.includes(key));
  return keys.length > 0 && keys.every((key) => FLAGS.includes(key));
}

function conditionsHold({ keywords, app, urgency, category }: Rule, content: Content, text: string): boolean {
  const { message, notification } = content;
  const stated = (notification ?? message).urgency;
  if (keywords.length && !keywords.some((keyword) => text.includes(keyword))) return false;
  if (urgency && !(stated && urgency.includes(stated))) return false;
  if (!notification) return !app && !category;
  const names = [notification.app, notification.desktopEntry].map((name) => name.toLowerCase());
  const kind = `${notification.category.toLowerCase()}.`;
  return (
    (app?.some((each) => names.includes(each)) ?? true) &&
    (category?.some((each) => kind.startsWith(`${each}.`)) ?? true)
  );
}

export function matchRules(all: readonly Rule[], content: Content): RuleMatch {
  const text = all.length ? textOf(content).toLowerCase() : "";
  const matches = (rule: Rule): boolean => hasCondition(rule) && conditionsHold(rule, content, text);
  // An image would hide a notification's words, so rules with one apply only to messages.
  const looks = all.filter((rule) => !setsOnlyFlags(rule) && (content.message || rule.image === undefined));
  const matched = looks.filter(matches);
  const rules = matched.length ? matched : looks.filter((rule) => !hasCondition(rule));
  const applying = all.filter((rule) =>
    setsOnlyFlags(rule) ? !hasCondition(rule) || matches(rule) : rules.includes(rule),
  );
  const flags: Partial<Rule> = Object.assign(
    {},
    ...applying.filter((rule) => !hasCondition(rule)),
    ...applying.filter(hasCondition),
  );
  const { history, ignorePause } = flags;
  const shown = rules.filter((rule) => !rule.drop);
  const dropped = shown.length < rules.length;
  // Rules that give messages a look also filter them.
  const unmatched = content.message && rules.length === 0 && looks.some((rule) => !isSpecific(rule) && !rule.drop);
  return {
    rules: content.message && shown.length === 0 ? [DEFAULT_RULE] : shown,
    refusal: dropped ? "dropped" : unmatched ? "unmatched" : undefined,
    history,
    ignorePause,
  };
}
