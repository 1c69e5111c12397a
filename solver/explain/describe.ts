/** Puts a certificate into the caller's ids, and into one sentence that stays short at any size. */
import type { Explanation } from "../../shared/result.js";
import type { Certificate } from "./certificate.js";

export interface Names {
  places: string[];
  groups: string[];
  person(index: number): string;
}

const MOST_NAMES = 5;
const LONGEST_NAME = 60;

export function describe(certificate: Certificate, names: Names): Explanation {
  const { kind, places, groups, people, usesQuotas, mostRoom, ...numbers } = certificate;
  const named = {
    places: places.map((place) => names.places[place]),
    groups: groups.map((group) => names.groups[group]),
    ...(people && { people: people.map((person) => names.person(person)) }),
    ...numbers,
  };
  const everywhere = places.length === names.places.length && places.length > MOST_NAMES;
  const subject = everywhere ? `the ${figure(places.length)} places` : list(named.places, "places");
  return { kind, message: sentence({ kind, ...named }, subject, certificate), ...named };
}

function sentence(facts: Omit<Explanation, "message">, places: string, { usesQuotas, mostRoom }: Certificate): string {
  const { kind, groups, people = [], required = 0, available = 0, allowance = 0, size = 0 } = facts;
  const one = facts.places.length === 1;
  const [they, them, their] = one ? ["it", "it", "its"] : ["they", "them", "their"];
  const group = shorten(groups[0] ?? "");
  const mustTake = `${places} must take at least`;
  const note = usesQuotas ? `counting ${their} quotas, ` : "";
  const canCome = usesQuotas ? `can go to ${them}` : `can reach ${them}`;
  const only = (count: number): string => (count === 0 ? "none" : `only ${figure(count)}`);
  const tolerances = `${one ? "its tolerance is" : "their tolerances add up to"} ${figure(allowance)}`;

  switch (kind) {
    case "no-place":
      return `${list(people, "people")} ${people.length === 1 ? "has" : "have"} no eligible place`;
    case "capacity":
      return `${note}${mustTake} ${persons(required)}, but ${one ? "its capacity is" : "their capacities add up to"} ${figure(available)}`;
    case "minimum-size":
      return `${note}${mustTake} ${persons(required)} to meet ${one ? "its minimum size" : "their minimum sizes"}, but ${only(available)} ${canCome}`;
    case "quota-maximum":
      return `${mustTake} ${figure(required)} of ${group}, but ${one ? "its quota allows" : "their quotas allow"} ${only(available)}`;
    case "quota-minimum":
      return `${mustTake} ${figure(required)} of ${group} to meet ${one ? "its quota" : "their quotas"}, but ${only(available)} can reach ${them}`;
    case "crowding":
      if (mostRoom !== undefined)
        return `${mustTake} ${figure(required)} of ${group}, but at any tolerance ${one ? "its capacity and quota leave" : "their capacities and quotas leave"} room for ${only(mostRoom)} of that group`;
      return `${note}${mustTake} ${figure(required)} of ${group}, but within ${one ? "its capacity and tolerance" : "their capacities and tolerances"} ${they} can hold ${only(available)} of that group`;
    case "imbalance": {
      const rivals = groups.length === 2 ? shorten(groups[1]) : "all other groups together";
      const against = groups.length === 1 ? "there is no other group" : `${only(available)} of ${rivals} ${canCome}`;
      return `${note}${mustTake} ${figure(required)} of ${group}, ${against}, and ${tolerances}`;
    }
    case "above-share":
      return `${note}${mustTake} ${figure(required)} of ${group}, ${only(size - required)} of other groups ${canCome}, the share of ${group} in ${persons(size)} is ${figure(available)} (rounded down), and ${tolerances}`;
    case "below-share":
      return `${note}${mustTake} ${figure(size - available)} of groups other than ${group}, ${only(available)} of ${group} ${canCome}, the share of ${group} in ${persons(size)} is ${figure(required)} (rounded up), and ${tolerances}`;
    default:
      return `a complete search proved that the rules of ${places || "the places"} cannot all be kept; no simple count was found that shows it`;
  }
}

function list(names: string[], plural: string): string {
  const shown = names.slice(0, names.length > MOST_NAMES ? MOST_NAMES - 2 : MOST_NAMES).map(shorten);
  if (shown.length < names.length) shown.push(`${figure(names.length - shown.length)} other ${plural}`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}

function shorten(name: string): string {
  const characters = [...name.slice(0, 2 * LONGEST_NAME + 1)];
  return characters.length > LONGEST_NAME ? `${characters.slice(0, LONGEST_NAME).join("")}…` : name;
}

const figure = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");
const persons = (count: number): string => `${figure(count)} ${count === 1 ? "person" : "people"}`;
