import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { readInstance } from "../../../shared/instance/read.js";
import { Herald } from "../../../solver/best/herald.js";
import { Pace, sizeOfResult } from "../../../solver/best/pace.js";
import { dice, times } from "../support/dice.js";

/** Each call is made as early as the pace allows. */
function callsOf(size, durations, reading = 0) {
  const pace = new Pace(size, reading);
  let spent = 0;
  return durations.map((took) => {
    const began = pace.nextAt;
    pace.noteCall(began, began + took);
    spent += took;
    return { began, ended: began + took, share: spent / (began + took) };
  });
}
const waitsOf = (calls) => calls.map(({ began }, index) => began - (calls[index - 1]?.ended ?? 0));

describe("the pace", () => {
  test.each([0.1, 50, 5000])("lets an ordinary size wait from 1 to 2 s, where a call takes %d ms", (took) => {
    for (const size of [1, 1000, 100_000]) {
      const waits = waitsOf(callsOf(size, Array(20).fill(took)));
      expect(Math.min(...waits)).toBeGreaterThan(999);
      expect(Math.max(...waits)).toBeLessThan(2001);
    }
  });

  test.each([200_000, 1e6, 5e6])("keeps a size of %d under 5 %, from the first call on, and not far under", (size) => {
    const { below } = dice(size);
    const calls = callsOf(
      size,
      times(50, () => (size * (1000 + below(400))) / 1e6),
    );
    expect(Math.max(...calls.map(({ share }) => share))).toBeLessThan(0.05);
    expect(calls.at(-1).share).toBeGreaterThan(0.035);
  });

  test("expects more of the first call on a machine that was slow to read the instance", () => {
    expect(callsOf(1e6, [9000], 5000)[0].share).toBeLessThan(0.05);
  });

  test("makes up for a call that took far longer than expected", () => {
    const [first, second] = callsOf(1e6, [20_000, 20_000]);
    expect(first.share).toBeGreaterThan(0.05);
    expect(second.share).toBeLessThan(0.05);
  });

  test("counts a cohort's rows and each place's counts in the size", () => {
    const places = times(1000, (id) => ({ id }));
    const sizeWith = (person) => sizeOfResult(readInstance({ places, people: times(1000, person) }).compact);
    expect(sizeWith((id) => ({ id }))).toBeLessThan(5000);
    expect(sizeWith((id) => ({ id, count: 1e6 }))).toBeGreaterThan(1e6);
    expect(sizeWith((id) => ({ id, group: id }))).toBeGreaterThan(200_000);
  });
});

describe("the herald", () => {
  beforeEach(() => void vi.useFakeTimers({ now: 0 }));
  afterEach(() => void vi.useRealTimers());

  const found = (value, bound, name = "cost") => ({ placement: {}, objectives: [{ name, value, bound }] });
  function listen(given, takes = 0) {
    const told = [];
    const tell = ({ objectives: [{ value, bound }] }) => {
      told.push([value, bound]);
      return new Promise((resolve) => setTimeout(resolve, takes));
    };
    const herald = new Herald({ pace: new Pace(10, 0), elapsed: Date.now, tell, onError: expect.unreachable }, given);
    const after = async (milliseconds, ...findings) => {
      for (const own of findings) herald.take(own);
      await vi.advanceTimersByTimeAsync(milliseconds);
      return told.splice(0);
    };
    return { herald, after };
  }

  test("tells the best since its last call, though nothing follows", async () => {
    const { after } = listen();
    expect(await after(900, found(9, 1), found(7, 3), found(8, 1), found(7, 2))).toEqual([]);
    expect(await after(3000)).toEqual([[7, 3]]);
    expect(await after(3000, found(7, 4))).toEqual([[7, 4]]);
    expect(await after(3000, found(7, 4), found(7, 0), found(8, 5))).toEqual([]);
  });

  test("tells nothing that the solve was given, and knows which objective is maximised", async () => {
    const size = (value, bound) => found(value, bound, "smallest-size");
    const { after } = listen(size(3, 9));
    expect(await after(3000, size(3, 9), size(2, 9), size(3, 10))).toEqual([]);
    expect(await after(3000, size(3, 8))).toEqual([[3, 8]]);
    expect(await after(3000, size(4, 8))).toEqual([[4, 8]]);
  });

  test("waits for a call to end, and makes none once it is closed", async () => {
    const { herald, after } = listen(undefined, 10_000);
    expect(await after(2000, found(9, 1))).toEqual([[9, 1]]);
    expect(await after(8000, found(8, 1))).toEqual([]);
    expect(await after(4000)).toEqual([[8, 1]]);
    herald.take(found(7, 1));
    herald.close();
    expect(await after(60_000, found(6, 1))).toEqual([]);
  });
});
