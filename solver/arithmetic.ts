export function greatestCommonDivisor(first: number, second: number): number {
  let a = first;
  let b = second;
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

export function clamp(value: number, least: number, most: number): number {
  if (value < least) return least;
  if (value > most) return most;
  return value;
}

/** The least whole number in [first, last] that passes a test which stays true once true; `last + 1` if none does. */
export function firstPassing(first: number, last: number, passes: (value: number) => boolean): number {
  let low = first;
  let high = last + 1;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** For sorting as in a dictionary. */
export function compareLists(a: ArrayLike<number>, b: ArrayLike<number>): number {
  for (let index = 0; index < a.length && index < b.length; index++)
    if (a[index] !== b[index]) return a[index] - b[index];
  return a.length - b.length;
}
