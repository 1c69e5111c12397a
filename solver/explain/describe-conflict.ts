/** The sentences of conflicts that only a complete search shows. */
import type { Certificate } from "./certificate.js";
import { setsPhrase } from "./describe-ties.js";
import type { RuleName } from "./loosened.js";
import type { Names } from "./names.js";
import { MOST_NAMES, series, shorten } from "./wording.js";

const RULE_WORDS: Record<RuleName, string> = {
  tolerance: "tolerances",
  capacity: "capacities",
  minSize: "minimum sizes",
  quotas: "quotas",
  limits: "limits",
  worstCost: "worst rank or cost",
  balance: "balance",
  together: "together",
  apart: "apart",
};

export function conflictSentence(certificate: Certificate, names: Names, places: string): string {
  const { rules = [], listsRules } = certificate;
  if (!listsRules) {
    const kinds = series(
      rules.map((rule) => RULE_WORDS[rule]),
      "rules",
    );
    return `the ${kinds || "rules"} of ${places || "the places"} cannot all be kept: every possibility was ruled out, though no simple count was found that shows why`;
  }
  const parts = rules.map((rule) => phraseOf(rule, certificate, names));
  return `every possibility was ruled out, and no allocation keeps ${parts.join("; ").includes("; ") ? "all of these" : "this"}: ${parts.join("; ")}`;
}

function phraseOf(rule: RuleName, certificate: Certificate, names: Names): string {
  const { limits = [], balance = [] } = certificate;
  switch (rule) {
    case "together":
    case "apart":
      return setsPhrase(names, rule, certificate[rule] ?? [], ` ${RULE_WORDS[rule]}`);
    case "limits":
      return limits.length > MOST_NAMES ? names.limits(limits) : limits.map((one) => names.limits([one])).join("; ");
    case "balance": {
      const each = balance.map((index) => {
        const { attribute, measure, tolerance } = names.balance[index];
        return `${measure === "mean" ? "average " : ""}${shorten(attribute)} within ${tolerance}`;
      });
      return `the ${RULE_WORDS[rule]} of ${series(each, "attributes")}`;
    }
    case "tolerance":
      return `the groups' ${RULE_WORDS[rule]}`;
    default:
      return `the ${RULE_WORDS[rule]}`;
  }
}
