// From a notice and the settings to how long it stays, and whether it is kept.
import type { Settings } from "../settings/settings.ts";
import { baseStyle, mergeRules, requestedTimeout } from "./looks.ts";
import { matchRules, type RuleMatch } from "./matching.ts";
import { isCritical, type Policy, type StoredNotice, textOf } from "./notice.ts";
import { buttonsOf } from "./notification.ts";

/** Such as the volume: only its newest value matters. Many scripts give the level only as a percentage in the text. */
function isLevel(notice: StoredNotice): boolean {
  if (!notice.replaces || isCritical(notice)) return false;
  const { value } = notice.notification ?? notice.message;
  return value !== undefined || (notice.notification !== undefined && /\d\s?%\s*$/.test(textOf(notice)));
}

export function policyFor(notice: StoredNotice, settings: Settings): { policy: Policy; refusal: RuleMatch["refusal"] } {
  const { rules, refusal, history, ignorePause = false } = matchRules(settings.rules ?? [], notice);
  if (notice.restored) {
    return {
      refusal: undefined,
      policy: { rules, timeout: 0, sticky: true, ephemeral: false, history: true, ignorePause: true },
    };
  }
  const looks = notice.message ? rules.map((rule) => mergeRules([rule])) : [mergeRules(rules)];
  const requested = looks.map((look) => requestedTimeout(notice, look));
  const timeouts = looks.map((look, index) => requested[index] ?? baseStyle(notice, look, settings.styles()).timeout);
  const hasButtons = notice.notification !== undefined && buttonsOf(notice.notification).length > 0;
  const sticky = requested.includes(0) || hasButtons || isCritical(notice);
  const passing = notice.notification?.transient === true || isLevel(notice);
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
