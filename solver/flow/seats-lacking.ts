import type { Merged } from "../problem/merge.js";
import type { Shortage } from "../problem/nowhere.js";
import { propagate } from "../problem/propagate.js";
import type { Spend } from "../work.js";
import { Seating } from "./seating.js";

/** Who finds no seat even if nothing holds but upper bounds. `merged` has one nowhere, and an allocation. */
export function seatsLacking({ problem, realPlaces }: Merged, spend: Spend): Shortage {
  const propagation = propagate(problem);
  const { cellMax, capacity } = "bounds" in propagation ? propagation.bounds : problem;
  const upper = {
    cellMin: new Float64Array(cellMax.length),
    cellMax,
    minSize: new Float64Array(capacity.length),
    capacity: capacity.slice().fill(0, realPlaces),
  };
  const limits = problem.limits.map((limit) => ({ ...limit, min: 0, orNone: false }));
  const seating = new Seating({ ...problem, limits }, upper, spend);
  return { people: seating.route(), isFull: seating.fullPlaces() };
}
