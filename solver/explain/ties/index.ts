/** Certificates from `together` and `apart`, eligibility and maximums alone. */
import type { CompactInstance } from "../../../shared/instance/compact.js";
import { type Clock, Meter } from "../../work.js";
import type { Certificate } from "../certificate.js";
import { type RuleName, rulesIn } from "../loosened.js";
import { tooManyApart } from "./apart.js";
import { Bundles } from "./bundles.js";
import { chains } from "./chain.js";
import { lackOfRoom, lackOfRoomForSome } from "./room.js";

/** For each search, in look-ups, of which a few million take a second. */
const BUDGET = { fixed: 1e6, perName: 2 };
const NO_CLOCK: Clock = { seed: 0, checkpoint: () => {}, secondsLeft: () => Infinity };

/** Linear time. To be unplaced keeps every tie, so it counts only those who must be placed. Nothing if one of them has no place at all. */
export function tiesCertificate(compact: CompactInstance): Certificate | undefined {
  const names = [...compact.together, ...compact.apart].reduce((sum, set) => sum + set.length, 0);
  if (names === 0 || (compact.allowUnplaced && !compact.mustBePlaced)) return undefined;
  const bundles = new Bundles(compact.allowUnplaced ? withBindingTies(compact) : compact);
  if (bundles.all.some(({ members }) => members.some((person) => bundles.isStranded(person)))) return undefined;

  const meter = new Meter(NO_CLOCK);
  const work = BUDGET.fixed + BUDGET.perName * names;
  let found: Certificate | undefined;
  meter.within(work, () => {
    for (const shorter of chains(bundles, meter.spend)) found = shorter;
  });
  found ??=
    lackOfRoom(bundles) ??
    meter.within(work, () => lackOfRoomForSome(bundles, meter.spend)) ??
    meter.within(work, () => tooManyApart(bundles, meter.spend));
  return found && withRules(bundles, compact.allowUnplaced ? withAnchors(bundles, found) : found);
}

/** Only the ties of bundles in which somebody must be placed. The sets keep their positions. */
function withBindingTies(compact: CompactInstance): CompactInstance {
  const { mustBePlaced } = compact;
  const bundles = new Bundles(compact).all.filter(({ members }) => members.some((person) => mustBePlaced?.[person]));
  const bound = new Set(bundles.flatMap(({ members }) => members));
  const binding = (set: number[]): number[] => set.filter((person) => bound.has(person));
  return {
    ...compact,
    allowUnplaced: false,
    together: compact.together.map(binding),
    apart: compact.apart.map(binding),
  };
}

/** Adds the sets of `together` that join each of its people to somebody who must be placed. */
function withAnchors(bundles: Bundles, certificate: Certificate): Certificate {
  const { people = [], together = [] } = certificate;
  const mustBePlaced = (person: number): boolean => bundles.compact.mustBePlaced?.[person] === 1;
  const anchored = new Set(people.filter(mustBePlaced).map((person) => bundles.of(person)));
  const sets = new Set(together);
  for (const person of people) {
    if (anchored.has(bundles.of(person))) continue;
    anchored.add(bundles.of(person));
    const nearest = [...bundles.linksFrom(person).keys()].find(mustBePlaced) as number;
    for (const set of bundles.joining([person, nearest])) sets.add(set);
  }
  return { ...certificate, together: [...sets] };
}

/** Adds the kinds of rule that play a part. */
function withRules(bundles: Bundles, certificate: Certificate): Certificate {
  const { compact } = bundles;
  const { kind, places, people = [], together = [], apart = [], limits, rules = [] } = certificate;
  const isCutShort = (person: number): boolean => bundles.of(person).members.some((own) => bundles.isCutShort(own));
  const asksReach = kind !== "together-and-apart" && places.length < compact.placeCount;
  const plays: Partial<Record<RuleName, boolean>> = {
    capacity: rules.includes("capacity"),
    limits: limits !== undefined,
    worstCost: asksReach && (kind === "too-many-apart" ? people.some(isCutShort) : isCutShort(people[0])),
    together: together.length > 0,
    apart: apart.length > 0,
  };
  return {
    ...certificate,
    together: plays.together ? together : undefined,
    rules: rulesIn(compact).filter((rule) => plays[rule]),
  };
}
