/**
 * What rules count. A place has a row of *tallies*: its size, its people of each value, the sum of their grades. A
 * *profile* is what somebody adds to that row, as a short list of tallies and amounts.
 */
import type { CompactBalance, CompactInstance } from "../../../shared/instance/compact.js";

/** The tally of a place's size. */
export const SIZE = 0;

/**
 * A balanced attribute, or the groups. Its tallies begin with the people who have it. Then comes one for each value; or,
 * for a mean, the sum of their distances from everyone's, in steps.
 */
export interface Trait extends CompactBalance {
  first: number;
  isGroup: boolean;
  /** Each of its tallies after the first, over everyone. */
  totals: Float64Array;
}

export interface Layout {
  tallyCount: number;
  traits: Trait[];
  /** Per tally, 1 if it is the sum behind a mean. All others count people. */
  isSum: Uint8Array;
  /** The tally of each selection, and of each group that has a quota. */
  ofSelection: number[];
  ofQuota: Map<number, number>;
}

export class Profiles {
  /** Profile f has the entries `start[f]` to `start[f + 1] - 1`, by ascending tally. The first is its size. */
  readonly start: number[] = [0];
  readonly tally: number[] = [];
  readonly amount: number[] = [];
  readonly layout: Layout;
  readonly ofPerson: Int32Array;
  private readonly ofSets = new Map<string, number>();

  constructor(compact: CompactInstance) {
    this.layout = layoutOf(compact);
    this.ofPerson = classify(compact, this.layout);
    const entries: [number, number][][] = [];
    const firstPerson: number[] = [];
    for (let person = 0; person < compact.personCount; person++) {
      if (this.ofPerson[person] < entries.length) continue;
      firstPerson.push(person);
      entries.push(ownEntries(compact, this.layout, person));
    }
    for (const [selection, people] of compact.selections.entries())
      for (const person of people)
        if (firstPerson[this.ofPerson[person]] === person)
          entries[this.ofPerson[person]].push([this.layout.ofSelection[selection], 1]);
    for (const own of entries) this.add(own);
  }

  /** The profile of several people together. */
  ofSet(people: number[]): number {
    const own = people.map((person) => this.ofPerson[person]).sort((a, b) => a - b);
    const key = own.join();
    if (!this.ofSets.has(key)) {
      const sum = new Map<number, number>();
      for (const profile of own)
        for (let entry = this.start[profile]; entry < this.start[profile + 1]; entry++)
          sum.set(this.tally[entry], (sum.get(this.tally[entry]) ?? 0) + this.amount[entry]);
      this.ofSets.set(key, this.add([...sum]));
    }
    return this.ofSets.get(key) as number;
  }

  private add(entries: [number, number][]): number {
    for (const [tally, amount] of entries.sort(([a], [b]) => a - b)) {
      this.tally.push(tally);
      this.amount.push(amount);
    }
    return this.start.push(this.tally.length) - 2;
  }
}

function layoutOf(compact: CompactInstance): Layout {
  const { hasGroups, groupCount, group, measure, tolerance, count, quotaMin, quotaMax } = compact;
  const groups = { attribute: "group", measure, tolerance, value: Float64Array.from(group), valueCount: groupCount };
  let tallyCount = SIZE + 1;
  const traits = [...(hasGroups ? [groups] : []), ...compact.balance].map((rule): Trait => {
    const totals = new Float64Array(rule.valueCount);
    if (rule.measure !== "mean")
      for (let person = 0; person < count.length; person++)
        if (!Number.isNaN(rule.value[person])) totals[rule.value[person]] += count[person];
    const first = tallyCount;
    tallyCount += 1 + rule.valueCount;
    const isGroup = rule === groups;
    return { ...rule, first, isGroup, totals: (isGroup && compact.everyone) || totals };
  });
  const ofQuota = new Map<number, number>();
  for (let cell = 0; cell < quotaMin.length; cell++)
    if ((quotaMin[cell] > 0 || quotaMax[cell] < Infinity) && !ofQuota.has(cell % groupCount))
      ofQuota.set(cell % groupCount, tallyCount++);
  const ofSelection = compact.selections.map(() => tallyCount++);
  const isSum = new Uint8Array(tallyCount);
  for (const { first, scale } of traits) if (scale) isSum[first + 1] = 1;
  return { tallyCount, traits, isSum, ofSelection, ofQuota };
}

/** Numbers people by all that is counted of them, in order of first appearance. */
function classify({ personCount, selections }: CompactInstance, { traits }: Layout): Int32Array {
  const classOf = new Int32Array(personCount);
  let classCount = 1;
  const numbered = (numbers: Map<number, number>, key: number, from = 0): number => {
    const known = numbers.get(key);
    if (known !== undefined) return known;
    return numbers.set(key, from + numbers.size).size + from - 1;
  };
  for (const { value } of traits) {
    const [values, classes] = [new Map<number, number>(), new Map<number, number>()];
    for (let person = 0; person < personCount; person++)
      classOf[person] = numbered(classes, numbered(values, value[person]) * classCount + classOf[person]);
    classCount = classes.size;
  }
  for (const people of selections) {
    const classes = new Map<number, number>();
    for (const person of people) classOf[person] = numbered(classes, classOf[person], classCount);
    classCount += classes.size;
  }
  const inOrder = new Map<number, number>();
  return classOf.map((own) => numbered(inOrder, own));
}

function ownEntries({ group }: CompactInstance, { traits, ofQuota }: Layout, person: number): [number, number][] {
  const entries: [number, number][] = [[SIZE, 1]];
  for (const { first, value, scale } of traits) {
    const own = value[person];
    if (!Number.isNaN(own))
      entries.push([first, 1], scale ? [first + 1, (own - scale.mean) / scale.step] : [first + 1 + own, 1]);
  }
  const quota = ofQuota.get(group[person]);
  if (quota !== undefined) entries.push([quota, 1]);
  return entries;
}
