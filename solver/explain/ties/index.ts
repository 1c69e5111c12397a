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

/** Linear time. Nothing where people may be unplaced, which keeps every tie; or where one who is tied has no place at all. */
export function tiesCertificate(compact: CompactInstance): Certificate | undefined {
  const names = [...compact.together, ...compact.apart].reduce((sum, set) => sum + set.length, 0);
  if (names === 0 || compact.allowUnplaced) return undefined;
  const bundles = new Bundles(compact);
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
  return found && withRules(bundles, found);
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
