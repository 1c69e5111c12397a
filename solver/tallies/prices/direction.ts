/** Before anything is learnt. Rows that share seats move them together, so each takes only a part of its own step. */
const FIRST_SCALE = 0.3;

/** How the multipliers moved in one step, and how the rows' activities fell by it. */
export interface Lesson {
  moved: Float64Array;
  fell: Float64Array;
}

/** The two-loop recursion of L-BFGS, on the rows that have an orthant. `ease` is a guess at the inverse curvature. */
export function directionOf(
  slope: Float64Array,
  orthant: Float64Array,
  ease: Float64Array,
  memory: Lesson[],
): Float64Array {
  const dot = (a: Float64Array, b: Float64Array): number => {
    let sum = 0;
    for (let index = 0; index < a.length; index++) if (orthant[index] !== 0) sum += a[index] * b[index];
    return sum;
  };
  const direction = slope.slice();
  const add = (factor: number, other: Float64Array): void => {
    for (let index = 0; index < other.length; index++)
      if (orthant[index] !== 0) direction[index] += factor * other[index];
  };
  const steps = memory
    .map((step) => ({ ...step, bend: dot(step.moved, step.fell), part: 0 }))
    .filter(({ bend }) => bend > 0);
  for (const step of steps.toReversed()) {
    step.part = dot(step.moved, direction) / step.bend;
    add(-step.part, step.fell);
  }
  const last = steps.at(-1);
  const scale = last
    ? last.bend /
      dot(
        last.fell,
        last.fell.map((own, index) => own * ease[index]),
      )
    : FIRST_SCALE;
  for (let index = 0; index < direction.length; index++) direction[index] *= scale * ease[index];
  for (const { moved, fell, bend, part } of steps) add(part - dot(fell, direction) / bend, moved);
  return direction;
}
