// Which rules apply to what. Undefined means that it is not shown.
import type { Rule } from "../settings/rules.ts";
import type { Notification } from "./notification.ts";

const EVERYTHING: Rule = { keywords: [] };

/** It asks about something that only a notification has. */
export const isAimed = (rule: Rule): boolean => (rule.app ?? rule.urgency ?? rule.category) !== undefined;
const takesTheRest = (rule: Rule): boolean => rule.keywords.length === 0 && !isAimed(rule);

function matching(rules: readonly Rule[], text: string, fits: (rule: Rule) => boolean): Rule[] | undefined {
  const lower = text.toLowerCase();
  const mentioned = ({ keywords }: Rule): boolean => !keywords.length || keywords.some((each) => lower.includes(each));
  const chosen = rules.filter((rule) => !takesTheRest(rule) && fits(rule) && mentioned(rule));
  const found = chosen.length ? chosen : rules.filter(takesTheRest);
  return found.some((rule) => rule.drop) ? undefined : found;
}

/** A message shows once for each rule. Where no rule gives messages a look, they all get the default one. */
export function rulesForMessage(rules: readonly Rule[], text: string): readonly Rule[] | undefined {
  const found = matching(rules, text, (rule) => !isAimed(rule));
  if (found?.length !== 0) return found;
  return rules.every((rule) => isAimed(rule) || rule.drop) ? [EVERYTHING] : undefined;
}

/** A notification shows once, whatever matches. An image in its place would hide it, so those rules are passed over. */
export function rulesForNotification(rules: readonly Rule[], notification: Notification): readonly Rule[] | undefined {
  const { summary, body } = notification;
  const names = [notification.app, notification.desktopEntry].map((name) => name.toLowerCase());
  const kind = `${notification.category.toLowerCase()}.`;
  const fits = ({ app, urgency, category }: Rule): boolean =>
    (app?.some((each) => names.includes(each)) ?? true) &&
    (urgency?.includes(notification.urgency) ?? true) &&
    (category?.some((each) => kind.startsWith(`${each}.`)) ?? true);
  const usable = rules.filter((rule) => rule.image === undefined);
  return matching(usable, `${summary}\n${body.plain}`, fits);
}
