/** A priority is a number from 1 up that multiplies a person's costs. */
import type { Wishes } from "../../instance/pins.js";
import type { Instance, Person } from "../../instance/schema.js";
import { LIMITS } from "../../limits.js";
import { quote } from "../../names/quote.js";
import { optionName, refuseOption } from "../options.js";
import { Numbers } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import type { Roll } from "./roll.js";

/** Digits that a double keeps, so that 1.1 times 3 is 3.3. */
const DIGITS = 15;

/** Each person's priority; 1 for a blank. The people have their wishes by now. */
export function readPriorities(table: Table, column: number, { rows, people, ids }: Roll): number[] {
  const { allowUnplaced, decimal } = table.options;
  if (!allowUnplaced && people.every(({ costs }) => costs === undefined))
    table.fault(table.header, column, `cannot apply without ranks, costs or ${optionName("allowUnplaced")}`);
  const numbers = new Numbers(table, [column], decimal);
  const priorities = rows.map((row, index) => {
    const priority = numbers.decimal(row, column) ?? 1;
    if (priority < 1) table.fault(row, column, "expected a number, 1 or more", row.cells[column]);
    if (people[index].costs?.some((cost) => Math.abs(cost * priority) > LIMITS.cost))
      table.fault(row, column, `makes a cost larger than ${LIMITS.cost.toExponential()}`, row.cells[column]);
    return priority;
  });
  const [highest, lowest] = [Math.max, Math.min].map((pick) => priorities.reduce((a, b) => pick(a, b)));
  const holder = (priority: number): string => quote(ids[priorities.indexOf(priority)]);
  if (highest > lowest)
    table.report.readBack(
      `${holder(highest)}, with a priority of ${highest}, comes before ${holder(lowest)}, with ${lowest}`,
    );
  return priorities;
}

export function weighCosts(people: Person[], priorities: number[]): void {
  for (const [index, person] of people.entries()) {
    const priority = priorities[index];
    if (person.costs && priority !== 1) person.costs = person.costs.map((cost) => weighed(cost, priority));
  }
}

export function weighed(cost: number, priority = 1): number {
  const product = cost * priority;
  return priority === 1 || Number.isInteger(product) ? product : Number(product.toPrecision(DIGITS));
}

/**
 * A worst cost is meant as a rank, and on multiplied costs it would be strictest with those who come first. So it is
 * taken out of the instance, and each person's list is cut to it instead.
 */
export function takeWorstRank(instance: Instance): number | undefined {
  const { worstCost } = instance;
  if (worstCost === "min") {
    const why = `cannot be min beside ${optionName("priorityColumn")}, which multiplies the ranks: give the worst rank allowed`;
    refuseOption("worstCost", why);
  }
  delete instance.worstCost;
  return worstCost;
}

/** The costs are multiplied by now. Returns the lists that were cut, as they were, by the person's index. */
export function cutLists(
  people: Person[],
  priorities: number[],
  worstRank: number,
  placeIds: string[],
): Map<number, Wishes> {
  const whole = new Map<number, Wishes>();
  for (const [index, person] of people.entries()) {
    const { costs, eligible } = person;
    const most = weighed(worstRank, priorities[index]);
    if (costs ? costs.every((cost) => cost <= most) : most >= 0) continue;
    whole.set(index, { eligible, costs });
    person.eligible = (eligible ?? placeIds).filter((_, at) => (costs?.[at] ?? 0) <= most);
    person.costs = costs?.filter((cost) => cost <= most);
  }
  return whole;
}
