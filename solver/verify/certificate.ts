/** Counts a certificate of infeasibility again, from the instance alone, as `docs/explanations.md` tells a clerk to. */
import type { Limit, Place, PlacedInstance } from "../../shared/instance/schema.js";
import { isTieKind } from "../../shared/tie-kinds.js";
import { alone } from "./alone.js";
import type { Claim, Count } from "./claims.js";
import { Faults } from "./faults.js";
import { mayBeLeftOut, openTo, quotaOf, type Roster, rosterOf, text } from "./roster.js";
import { fewestOnceOpen, fewestSeated, mostSeated, seatsAt, sum } from "./seats.js";
import { recountTies } from "./ties-certificate.js";

const NUMBERS = ["required", "available", "allowance", "size"] as const;
const LISTS = { limits: "a limit", balance: "an entry of balance", together: "a set", apart: "a set" };

/**
 * What is wrong with `claim`, at the instance's own tolerance (with "min": at any). `whole` must be valid.
 * `exhaustive-search` has nothing to count, so only its names are checked: no faults there is not a proof.
 */
export function checkCertificate(whole: PlacedInstance, claim: Claim): string[] {
  const instance = alone(whole, claim);
  if (typeof instance === "string") return [`the certificate ${instance}`];
  const roster = rosterOf(instance);
  const faults = new Faults();
  checkNames(claim.places, roster.placeNumber, "a place", faults);
  checkNames(claim.groups, roster.groupNumber, "a group", faults);
  for (const [list, what] of Object.entries(LISTS) as [keyof typeof LISTS, string][]) {
    const path = (position: number): string => `${list}[${position}]`;
    if (claim[list])
      checkNames(claim[list].map(path), new Set([...(whole[list] ?? []).keys()].map(path)), what, faults);
  }
  if (faults.list().length > 0 || claim.kind === "exhaustive-search") return faults.list();
  if (claim.kind === "no-place") return checkNoPlace(instance, claim.people ?? []);

  const count = isTieKind(claim.kind)
    ? recountTies(whole, instance, claim.kind, claim)
    : recount(instance, roster, claim);
  if (count === undefined) return [];
  if (typeof count === "string") return [`a certificate of kind ${claim.kind} ${count}`];
  const { required, available, allowance = 0 } = count;
  for (const name of NUMBERS) {
    const [claimed, found] = [claim[name] ?? 0, count[name] ?? 0];
    if (claimed !== found) faults.add(`the certificate gives ${name} as ${claimed}, but it is ${found}`);
  }
  if (!(required > available + allowance)) {
    faults.add(`the certificate proves nothing: ${required} is not more than ${available} + ${allowance}`);
  }
  return faults.list();
}

function checkNames(names: string[], known: { has(name: string): boolean }, what: string, faults: Faults): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (!known.has(name)) faults.add(`the certificate names ${name}, which is not ${what}`);
    else if (seen.has(name)) faults.add(`the certificate names ${name} twice`);
    seen.add(name);
  }
}

function checkNoPlace(instance: PlacedInstance, named: string[]): string[] {
  if (named.length === 0) return ["a certificate of kind no-place must name a person"];
  const bound = instance.people.filter((person) => !mayBeLeftOut(person, instance));
  if (instance.allowUnplaced && bound.length === 0)
    return ["a certificate of kind no-place proves nothing where people may be unplaced"];
  const stranded = bound.filter((person) => (openTo(person, instance) ?? instance.places).length === 0);
  const faults = new Faults();
  checkNames(named, new Set(stranded.map(({ id }) => text(id))), "a person without a place", faults);
  return faults.list();
}

/** Per group, those who must go to one of `places`, and those who may. */
function countPeople(
  instance: PlacedInstance,
  roster: Roster,
  places: string[],
): { confined: number[]; reach: number[] } {
  const inside = new Set(places);
  const confined = roster.totals.map(() => 0);
  const reach = roster.totals.map(() => 0);
  for (const [index, person] of instance.people.entries()) {
    const { count = 1 } = person;
    const eligible = openTo(person, instance);
    const within = eligible ? sum(eligible, (id) => (inside.has(text(id)) ? 1 : 0)) : inside.size;
    if (within === (eligible ?? instance.places).length && !mayBeLeftOut(person, instance))
      confined[roster.personGroup[index]] += count;
    if (within > 0) reach[roster.personGroup[index]] += count;
  }
  return { confined, reach };
}

/** The claim's true numbers, or why it is no argument about this instance. */
function recount(instance: PlacedInstance, roster: Roster, claim: Claim): Count | string {
  const { measure = "max-min", tolerance: shared } = instance;
  const { groupNumber, placeNumber, totals } = roster;
  const places = claim.places.map((id) => instance.places[placeNumber.get(id) as number]);
  const groups = [...groupNumber.keys()];
  const { confined, reach } = countPeople(instance, roster, claim.places);

  const of = (values: number[], group: string): number => values[groupNumber.get(group) as number];
  const quotas = (group: string, end: "min" | "max"): number =>
    sum(places, (place) => (end === "min" && place.optional ? 0 : quotaOf(place, group)[end]));
  const least = (group: string): number => Math.max(of(confined, group), quotas(group, "min"));
  const most = (group: string): number => Math.min(of(reach, group), quotas(group, "max"));
  const toleranceOf = (place: Place): number => place.tolerance ?? (typeof shared === "number" ? shared : Infinity);

  const limits = (claim.limits ?? []).map((limit) => instance.limits?.[limit] as Limit);
  const { seats, pools } = seatsAt(places, limits, [...placeNumber.keys()]);
  const capacities = sum(seats, ({ capacity }) => capacity);
  const minSizes = sum(seats, ({ minSize }) => minSize);
  const [allConfined, allReach] = [sum(confined, Number), sum(reach, Number)];
  if (claim.kind === "capacity")
    return { required: roster.hasGroups ? sum(groups, least) : allConfined, available: capacities };
  if (claim.kind === "minimum-size")
    return { required: minSizes, available: roster.hasGroups ? sum(groups, most) : allReach };
  if (claim.kind === "limit-maximum")
    return { required: Math.max(allConfined, minSizes), available: mostSeated(seats, pools) };
  if (claim.kind === "open-places")
    return { required: fewestOnceOpen(seats, allConfined), available: allReach, size: allConfined };
  if (claim.kind === "limit-minimum") {
    const required = fewestSeated(seats, pools);
    return required === undefined
      ? "must name pooled limits that lie within its places, and share none"
      : { required, available: Math.min(allReach, capacities) };
  }

  if (claim.groups.length === 0) return "must name a group";
  const [group, ...against] = claim.groups;
  if (claim.kind === "quota-maximum") return { required: of(confined, group), available: quotas(group, "max") };
  if (claim.kind === "quota-minimum") return { required: quotas(group, "min"), available: of(reach, group) };

  const everyone = BigInt(Math.max(1, sum(totals, Number)));
  const shareOf = (size: number, roundUp = false): number =>
    Number((BigInt(size) * BigInt(of(totals, group)) + (roundUp ? everyone - 1n : 0n)) / everyone);

  if (claim.kind === "crowding") {
    const room = (capacity: number, tolerance: number): number => {
      if (measure === "proportional") return shareOf(capacity) + tolerance;
      if (measure === "max-min") return Math.floor((capacity + (groups.length - 1) * tolerance) / groups.length);
      return groups.length > 1 ? Math.floor((capacity + tolerance) / 2) : tolerance;
    };
    const roomAt = (place: Place, index: number): number => {
      const { capacity } = seats[index];
      const fair = capacity < Infinity ? room(capacity, Math.min(toleranceOf(place), capacity)) : Infinity;
      return Math.min(fair, capacity, quotaOf(place, group).max);
    };
    return { required: least(group), available: sum(places.map(roomAt), Number) };
  }

  const allowance = sum(places, toleranceOf);
  if ((claim.kind === "imbalance") === (measure === "proportional")) return `does not apply to the measure ${measure}`;
  if (claim.kind === "imbalance") {
    if (measure === "max-min" && against.length !== 1) return "must name two groups";
    if (measure === "margin-of-victory" && claim.groups.length < groups.length) return "must name every group";
    return { required: least(group), available: sum(against, most), allowance };
  }

  const others = groups.filter((other) => other !== group);
  if (claim.kind === "above-share") {
    const size = least(group) + sum(others, most);
    return { required: least(group), available: shareOf(size), allowance, size };
  }
  const size = most(group) + sum(others, least);
  return { required: shareOf(size, true), available: most(group), allowance, size };
}
