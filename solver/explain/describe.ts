/** Puts a certificate into the caller's ids, and into one sentence that stays short at any size. */
import type { Explanation } from "../../shared/result.js";
import { isTieKind } from "../../shared/tie-kinds.js";
import type { Certificate, CountedKind } from "./certificate.js";
import { conflictSentence } from "./describe-conflict.js";
import { tiesSentence } from "./describe-ties.js";
import type { Names } from "./names.js";
import { figure, list, MOST_NAMES, persons, shorten, whoPhrase } from "./wording.js";

type Facts = Omit<Explanation, "kind" | "message">;

export function describe(certificate: Certificate, names: Names): Explanation {
  const { kind, places, rules } = certificate;
  const facts = factsOf(certificate, names);
  const everywhere = places.length === names.places.length && places.length > MOST_NAMES;
  const subject = everywhere ? `the ${figure(places.length)} places` : list(facts.places, "places");
  if (kind === "exhaustive-search") return { kind, message: conflictSentence(certificate, names, subject), ...facts };
  const parts = [
    facts.attribute !== undefined && `by ${shorten(facts.attribute)}`,
    facts.who && `among ${whoPhrase(facts.who)}`,
    rules?.includes("worstCost") && `with no rank or cost above ${names.worstCost}`,
    isTieKind(kind)
      ? tiesSentence(kind, certificate, names, subject)
      : sentence(kind, facts, subject, names, certificate),
  ];
  return { kind, message: parts.filter((part) => part).join(", "), ...facts };
}

function factsOf(certificate: Certificate, names: Names): Facts {
  const { places, groups, people, attribute, selection, limits, balance, together, apart, rules } = certificate;
  const { required, available, allowance, size } = certificate;
  const rest = {
    people: people?.map(names.person),
    attribute: attribute === undefined ? undefined : names.balance[attribute].attribute,
    who: selection === undefined ? undefined : names.who(names.limitOn(selection)),
    ...{ limits, balance, together, apart, rules, required, available, allowance, size },
  };
  return {
    places: places.map((place) => names.places[place]),
    groups: groups.map((group) => names.groups(attribute)[group]),
    ...Object.fromEntries(Object.entries(rest).filter(([, value]) => value !== undefined)),
  };
}

function sentence(
  kind: CountedKind | "no-place",
  facts: Facts,
  places: string,
  names: Names,
  { usesQuotas, usesSizes, mostRoom }: Certificate,
): string {
  const { groups, people = [], required = 0, available = 0, allowance = 0, size = 0 } = facts;
  const one = facts.places.length === 1;
  const [they, them, their] = one ? ["it", "it", "its"] : ["they", "them", "their"];
  const limits = facts.limits ? names.limits(facts.limits) : "";
  const group = `group ${shorten(groups[0] ?? "")}`;
  const mustTake = `${places} must take at least`;
  const counted = [usesQuotas && `${their} quotas`, limits].filter((part) => part);
  const note = counted.length > 0 ? `counting ${counted.join(" and ")}, ` : "";
  const minimums = one ? "its minimum size" : "their minimum sizes";
  const only = (count: number): string => (count === 0 ? "none" : `only ${figure(count)}`);
  const canCome = (count: number, who = ""): string => `${only(count)}${who && ` in ${who}`} can go to ${them}`;
  const tolerances = `${one ? "its tolerance is" : "their tolerances add up to"} ${figure(allowance)}`;
  const confined = usesQuotas || facts.places.length === names.places.length ? "" : " who can go nowhere else";
  const takesGroup = `${mustTake} ${persons(required)} in ${group}${confined}`;
  const excess = figure(required - available);
  const share = `the fair share of ${group} in ${persons(size)} is`;

  switch (kind) {
    case "no-place":
      return `${list(people, "people")} ${people.length === 1 ? "has" : "have"} no eligible place`;
    case "capacity":
      return `${note}${mustTake} ${persons(required)}${confined}, but ${one ? "its capacity is" : "their capacities add up to"} ${figure(available)}`;
    case "minimum-size":
      return `${note}${mustTake} ${persons(required)} to meet ${minimums}, but ${canCome(available)}`;
    case "limit-maximum":
      return `${mustTake} ${persons(required)}${usesSizes ? ` to meet ${minimums}` : confined}, but under ${limits} ${they} can hold ${only(available)}`;
    case "limit-minimum":
      return `under ${limits}, ${mustTake} ${persons(required)}, but ${usesSizes ? `${they} can hold ${only(available)}` : canCome(available)}`;
    case "open-places":
      return `${note}${mustTake} ${persons(size)}, ${one ? "it needs" : "enough of them to seat so many need"} at least ${figure(required)} to run, and ${canCome(available)}`;
    case "quota-maximum":
      return `${takesGroup}, but ${one ? "its quota allows" : "their quotas allow"} ${only(available)}`;
    case "quota-minimum":
      return `${mustTake} ${persons(required)} in ${group} to meet ${one ? "its quota" : "their quotas"}, but ${canCome(available)}`;
    case "crowding":
      if (mostRoom !== undefined)
        return `${limits && `counting ${limits}, `}${takesGroup}, but at any tolerance ${one ? "its capacity and quota leave" : "their capacities and quotas leave"} room for ${only(mostRoom)} of that group`;
      return `${note}${takesGroup}, but within ${one ? "its capacity and tolerance" : "their capacities and tolerances"} ${they} can hold ${only(available)} of that group`;
    case "imbalance": {
      const rivals = groups.length === 2 ? `group ${shorten(groups[1])}` : "all other groups together";
      const against = groups.length === 1 ? "there is no other group" : canCome(available, rivals);
      return `${note}${takesGroup}, and ${against}: that is a gap of ${excess}, but ${tolerances}`;
    }
    case "above-share":
      return `${note}${takesGroup}, ${canCome(size - required, "other groups")}, and ${share} ${figure(available)} (rounded down): that is ${excess} too many, but ${tolerances}`;
    case "below-share":
      return `${note}${mustTake} ${persons(size - available)} outside ${group}${confined}, ${canCome(available, group)}, and ${share} ${figure(required)} (rounded up): that is ${excess} too few, but ${tolerances}`;
  }
}
