/** A priority is a number from 1 up that multiplies a person's costs. */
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

/**
 * Multiplies the costs. A worst cost is meant as a rank, and on multiplied costs it would be strictest with those who
 * come first, so it is taken out of the instance and applied to each person's list beforehand.
 */
export function weighCosts(instance: Instance, priorities: number[], placeIds: string[]): void {
  const { people, worstCost } = instance;
  if (worstCost === "min") {
    const why = `cannot be min beside ${optionName("priorityColumn")}, which multiplies the ranks: give the worst rank allowed`;
    refuseOption("worstCost", why);
  }
  instance.worstCost = undefined;
  for (const [index, person] of people.entries()) {
    if (worstCost !== undefined) dropDearer(person, worstCost, placeIds);
    if (person.costs && priorities[index] !== 1)
      person.costs = person.costs.map((cost) => times(cost, priorities[index]));
  }
}

function times(cost: number, priority: number): number {
  const product = cost * priority;
  return Number.isInteger(product) ? product : Number(product.toPrecision(DIGITS));
}

function dropDearer(person: Person, worstCost: number, placeIds: string[]): void {
  const { costs, eligible = placeIds } = person;
  if (costs ? costs.every((cost) => cost <= worstCost) : worstCost >= 0) return;
  person.eligible = eligible.filter((_, at) => (costs?.[at] ?? 0) <= worstCost);
  person.costs = costs?.filter((cost) => cost <= worstCost);
}
