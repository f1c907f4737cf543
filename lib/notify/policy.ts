// From an item and the settings to how long it stays, and whether it is kept.
import type { Settings } from "../settings/settings.ts";
import { isCritical, type Policy, type StoredItem, textOf } from "./item.ts";
import { baseStyle, mergeRules, requestedTimeout } from "./looks.ts";
import { type Match, matchRules } from "./matching.ts";
import { buttonsOf } from "./notification.ts";

/** Such as the volume: only its newest value matters. Many scripts give the level only as a percentage in the text. */
function isLevel(item: StoredItem): boolean {
  if (!item.replaces || isCritical(item)) return false;
  const { value } = item.notification ?? item.message;
  return value !== undefined || (item.notification !== undefined && /\d\s?%\s*$/.test(textOf(item)));
}

export function policyFor(item: StoredItem, settings: Settings): { policy: Policy; refusal: Match["refusal"] } {
  const { rules, refusal, history, ignorePause = false } = matchRules(settings.rules ?? [], item);
  if (item.restored) {
    return {
      refusal: undefined,
      policy: { rules, timeout: 0, sticky: true, ephemeral: false, history: true, ignorePause: true },
    };
  }
  const looks = item.message ? rules.map((rule) => mergeRules([rule])) : [mergeRules(rules)];
  const requested = looks.map((look) => requestedTimeout(item, look));
  const timeouts = looks.map((look, index) => requested[index] ?? baseStyle(item, look, settings.styles()).timeout);
  const hasButtons = item.notification !== undefined && buttonsOf(item.notification).length > 0;
  const sticky = requested.includes(0) || hasButtons || isCritical(item);
  const passing = item.notification?.transient === true || isLevel(item);
  const policy: Policy = {
    rules,
    timeout: timeouts.includes(0) ? 0 : Math.max(...timeouts),
    sticky,
    ephemeral: passing && !sticky,
    history: history ?? !(passing || refusal === "dropped"),
    ignorePause,
  };
  return { policy, refusal };
}
