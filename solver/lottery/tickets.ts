/** A *ticket* is a number that depends on the seed and on one name, and on nothing else. */
import { scramble } from "../random.js";

/** What a name stands for, so that a person and a place of one name have unrelated tickets. */
const DRUMS = { people: 1, places: 2, groups: 3, seats: 4 };
type Drum = keyof typeof DRUMS;

const DIGIT_BITS = 11;
const DIGITS = 2 ** DIGIT_BITS;

/** Every bit of the seed, and of the name, changes about half of the ticket's 32. */
export function ticketMachine(seed: number, drum: Drum): (name: string) => number {
  const opening = scramble(scramble(DRUMS[drum]) ^ seed);
  const closing = scramble(opening ^ scramble(Math.floor(seed / 2 ** 32)));
  return (name) => {
    let bits = opening;
    for (let i = 0; i < name.length; i++) {
      bits = Math.imul(bits ^ name.charCodeAt(i), 0x9e3779b1);
      bits ^= bits >>> 15;
    }
    return scramble(scramble(bits) + closing) >>> 0;
  };
}

/** The numbers below `count` in the order of their names' tickets. Names that share a ticket go by the alphabet. */
export function drawOrder(seed: number, drum: Drum, count: number, nameOf: (index: number) => string): Int32Array {
  const ticketOf = ticketMachine(seed, drum);
  let stubs: Int32Array = new Int32Array(2 * count);
  for (let index = 0; index < count; index++) {
    stubs[2 * index] = ticketOf(nameOf(index));
    stubs[2 * index + 1] = index;
  }
  let spare: Int32Array = new Int32Array(2 * count);
  for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
    sortByDigit(stubs, spare, shift);
    [stubs, spare] = [spare, stubs];
  }
  const order = new Int32Array(count);
  for (let first = 0, end = 0; first < count; first = end) {
    for (; end < count && stubs[2 * end] === stubs[2 * first]; end++) order[end] = stubs[2 * end + 1];
    if (end > first + 1) order.subarray(first, end).sort((a, b) => (nameOf(a) < nameOf(b) ? -1 : 1));
  }
  return order;
}

/** One pass of a radix sort over pairs of a ticket and a number. */
function sortByDigit(stubs: Int32Array, sorted: Int32Array, shift: number): void {
  const end = new Int32Array(DIGITS);
  for (let at = 0; at < stubs.length; at += 2) end[(stubs[at] >>> shift) & (DIGITS - 1)] += 2;
  for (let digit = 1; digit < DIGITS; digit++) end[digit] += end[digit - 1];
  for (let at = stubs.length - 2; at >= 0; at -= 2) {
    const digit = (stubs[at] >>> shift) & (DIGITS - 1);
    end[digit] -= 2;
    sorted[end[digit]] = stubs[at];
    sorted[end[digit] + 1] = stubs[at + 1];
  }
}
