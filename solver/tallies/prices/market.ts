/**
 * A program's seats at prices. Each row has a *multiplier*; a column's price is the sum over its rows, and a seat pays its
 * weight, its own price and those of the tallies that it adds to.
 *
 * At a temperature, each band spreads over its seats by their prices, as in `prices/spread.ts`. A rule's own column is a
 * band that chooses between 0 and 1.
 */
import type { Spend } from "../../work.js";
import { OWN, type Program } from "../model/program.js";
import { type Slots, slotsOf } from "./slots.js";

/** In temperatures: a seat that costs so much more than its band's best gets nobody, even after the prices have moved on. */
const HORIZON = 8;
/** Of the sum of the terms' sizes: more than the additions can lose. */
export const ROUNDING_ALLOWANCE = 1e-12;
const IN_DOUBT = -1;
const WORK_PER_SEAT = 6;

export class Market {
  readonly program: Program;
  /** Per column. */
  readonly price: Float64Array;
  readonly load: Float64Array;
  /** Per slot, and per column that is no tally: how much its load gives to its price, times the temperature. */
  readonly slotGive: Float64Array;
  readonly give: Float64Array;
  readonly slots: Slots;

  private readonly spend: Spend;
  private readonly seatCount: number;
  private readonly weight: Float64Array;
  private readonly slotPrice: Float64Array;
  private readonly slotLoad: Float64Array;
  /** The bands that are in doubt, with the seats that they hesitate between. The others' loads are fixed. */
  private readonly doubtSize: Float64Array;
  private readonly doubtStart: Int32Array;
  private readonly doubtSeat: Int32Array;
  /** Beside `doubtSeat`: each one's weight, slot and load. */
  private readonly doubtWeight: Float64Array;
  private readonly doubtSlot: Int32Array;
  private readonly share: Float64Array;
  private doubtCount = 0;
  /** Per band, or `IN_DOUBT`. */
  private readonly decidedSeat: Int32Array;
  private readonly decidedSlotLoad: Float64Array;
  /** The seats that rows name, which so have a price of their own. */
  private readonly named: Int32Array;
  private decidedNamed: Int32Array = new Int32Array(0);

  /** `weights` are per pair. */
  constructor(program: Program, weights: Float64Array | undefined, spend: Spend) {
    const { seats, columnCount } = program;
    this.program = program;
    this.spend = spend;
    this.seatCount = seats.place.length;
    this.weight = new Float64Array(this.seatCount);
    if (weights) for (let seat = 0; seat < this.seatCount; seat++) this.weight[seat] = weights[seats.pair[seat]];
    this.decidedSeat = new Int32Array(seats.bandSize.length);
    this.price = new Float64Array(columnCount);
    this.load = new Float64Array(columnCount);
    this.give = new Float64Array(columnCount);
    this.slots = slotsOf(program);
    this.slotPrice = new Float64Array(this.slots.start.length - 1);
    this.slotLoad = this.slotPrice.slice();
    this.slotGive = this.slotPrice.slice();
    this.decidedSlotLoad = this.slotPrice.slice();
    this.doubtSize = new Float64Array(seats.bandSize.length);
    this.doubtStart = new Int32Array(seats.bandSize.length + 1);
    this.doubtSeat = new Int32Array(this.seatCount);
    this.doubtWeight = new Float64Array(this.seatCount);
    this.doubtSlot = new Int32Array(this.seatCount);
    this.share = new Float64Array(this.seatCount);
    this.named = Int32Array.from(new Set(program.termColumn.filter((column) => column < this.seatCount)));
  }

  /** Carries the columns' prices over to the slots. */
  reprice(): void {
    const { slotPrice, price } = this;
    const { start, column, amount } = this.slots;
    for (let slot = 0; slot < slotPrice.length; slot++) {
      let sum = 0;
      for (let entry = start[slot]; entry < start[slot + 1]; entry++) sum += amount[entry] * price[column[entry]];
      slotPrice[slot] = sum;
    }
    this.spend(2 * column.length);
  }

  priceOf(seat: number): number {
    return this.weight[seat] + this.price[seat] + this.slotPrice[this.slots.seatSlot[seat]];
  }

  leastOf(band: number): number {
    const { bandStart } = this.program.seats;
    let least = Infinity;
    for (let seat = bandStart[band]; seat < bandStart[band + 1]; seat++) {
      const price = this.priceOf(seat);
      if (price < least) least = price;
    }
    return least;
  }

  /** Finds who is in doubt at these prices. Returns what all would pay at their best seats, rounded down for safety. */
  focus(temperature: number): number {
    const { price, program, seatCount } = this;
    let { paid, size } = this.sortBands(HORIZON * temperature);
    for (const [index, spot] of program.columnTally.entries()) {
      const own = price[seatCount + index];
      const term = spot === OWN ? Math.min(0, own) * program.columnMost[index] : own * program.seats.settled[spot];
      paid += term;
      size += Math.abs(term);
    }
    this.spend(3 * seatCount);
    return paid - ROUNDING_ALLOWANCE * size * Math.sqrt(this.decidedSeat.length + 1);
  }

  /** Into those in doubt and the decided. Returns the sum of what they would pay, and of its terms' sizes. */
  private sortBands(horizon: number): { paid: number; size: number } {
    const { bandStart, bandSize } = this.program.seats;
    const { seatSlot } = this.slots;
    const { weight, slotPrice, price, share, doubtSeat, doubtWeight, doubtSlot } = this;
    const anyNamed = this.named.length > 0;
    let paid = 0;
    let size = 0;
    let next = 0;
    this.doubtCount = 0;
    this.decidedSlotLoad.fill(0);
    for (let band = 0; band < bandSize.length; band++) {
      const end = bandStart[band + 1];
      let least = Infinity;
      for (let seat = bandStart[band]; seat < end; seat++) {
        share[seat] = weight[seat] + slotPrice[seatSlot[seat]] + (anyNamed ? price[seat] : 0);
        if (share[seat] < least) least = share[seat];
      }
      paid += bandSize[band] * least;
      size += bandSize[band] * Math.abs(least);
      const first = next;
      for (let seat = bandStart[band]; seat < end; seat++) {
        if (share[seat] > least + horizon) continue;
        doubtWeight[next] = weight[seat];
        doubtSlot[next] = seatSlot[seat];
        doubtSeat[next++] = seat;
      }
      this.decidedSeat[band] = next === first + 1 ? doubtSeat[--next] : IN_DOUBT;
      if (next === first) this.decidedSlotLoad[doubtSlot[next]] += bandSize[band];
      else {
        this.doubtSize[this.doubtCount++] = bandSize[band];
        this.doubtStart[this.doubtCount] = next;
      }
    }
    if (anyNamed) this.loadDecided();
    return { paid, size };
  }

  /** The seats' own loads are kept only where rows ask for them, and for rounding. */
  private loadDecided(): void {
    const { load, decidedSeat } = this;
    const { bandSize } = this.program.seats;
    load.fill(0, 0, this.seatCount);
    for (let band = 0; band < bandSize.length; band++)
      if (decidedSeat[band] !== IN_DOUBT) load[decidedSeat[band]] = bandSize[band];
    this.decidedNamed = this.named.filter((seat) => load[seat] > 0);
  }

  /** Sets the loads at these prices. Returns what all would pay, smoothed, but for an amount that only `focus` changes. */
  spread(temperature: number): number {
    const { slotLoad, slotGive, slotPrice, decidedSlotLoad, load, price, program } = this;
    const { settled } = program.seats;
    slotLoad.set(decidedSlotLoad);
    slotGive.fill(0);
    let paid = this.spreadDoubts(temperature);
    for (const seat of this.decidedNamed) paid += load[seat] * price[seat];

    for (let index = 0, column = this.seatCount; index < program.columnTally.length; index++, column++) {
      const spot = program.columnTally[index];
      if (spot !== OWN) {
        load[column] = settled[spot];
        paid += price[column] * settled[spot];
        continue;
      }
      const most = program.columnMost[index];
      const odds = Math.exp(-Math.abs(price[column]) / temperature);
      load[column] = (most * (price[column] < 0 ? 1 : odds)) / (1 + odds);
      this.give[column] = (most * odds) / (1 + odds) ** 2;
      paid += most * (Math.min(0, price[column]) - temperature * Math.log1p(odds));
    }
    const { start, column, amount } = this.slots;
    for (let slot = 0; slot < slotLoad.length; slot++) {
      paid += decidedSlotLoad[slot] * slotPrice[slot];
      for (let entry = start[slot]; entry < start[slot + 1]; entry++)
        load[column[entry]] += amount[entry] * slotLoad[slot];
    }
    this.spend(WORK_PER_SEAT * this.doubtStart[this.doubtCount] + 2 * column.length);
    return paid;
  }

  private spreadDoubts(temperature: number): number {
    const { doubtStart, doubtSeat, doubtSize, doubtWeight, doubtSlot, share, slotPrice, slotLoad, slotGive } = this;
    const { price, load, give } = this;
    const anyNamed = this.named.length > 0;
    const coldness = 1 / temperature;
    let paid = 0;
    // One logarithm serves many lone units.
    let product = 1;
    for (let doubt = 0; doubt < this.doubtCount; doubt++) {
      const first = doubtStart[doubt];
      const end = doubtStart[doubt + 1];
      const size = doubtSize[doubt];
      let least = Infinity;
      for (let index = first; index < end; index++) {
        const own = doubtWeight[index] + slotPrice[doubtSlot[index]] + (anyNamed ? price[doubtSeat[index]] : 0);
        share[index] = own;
        if (own < least) least = own;
      }
      let total = 0;
      for (let index = first; index < end; index++) {
        share[index] = decay((share[index] - least) * coldness);
        total += share[index];
      }
      paid += size * least;
      if (size === 1 && product < 1e250) product *= total;
      else {
        paid -= temperature * (size * Math.log(total) + Math.log(product));
        product = 1;
      }
      const scale = 1 / total;
      for (let index = first; index < end; index++) {
        const part = share[index] * scale;
        share[index] = size * part;
        slotLoad[doubtSlot[index]] += size * part;
        slotGive[doubtSlot[index]] += size * part * (1 - part);
        if (!anyNamed) continue;
        load[doubtSeat[index]] = size * part;
        give[doubtSeat[index]] = size * part * (1 - part);
      }
    }
    return paid - temperature * Math.log(product);
  }

  /** Whole numbers per seat, near the loads. What one band's rounding takes from a slot, the next makes up for. */
  rounded(): Float64Array {
    const { doubtStart, doubtSeat, doubtSize, load } = this;
    const { seatSlot } = this.slots;
    this.loadDecided();
    for (let index = 0; index < doubtStart[this.doubtCount]; index++) load[doubtSeat[index]] = this.share[index];
    const filled = load.slice(0, this.seatCount).map(Math.floor);
    const owed = new Float64Array(this.slotPrice.length);
    for (let doubt = 0; doubt < this.doubtCount; doubt++) {
      const seats = doubtSeat.subarray(doubtStart[doubt], doubtStart[doubt + 1]);
      let left = doubtSize[doubt];
      for (const seat of seats) {
        left -= filled[seat];
        owed[seatSlot[seat]] += load[seat] - filled[seat];
      }
      const claim = (seat: number): number =>
        load[seat] - filled[seat] > 0.01 / seats.length ? owed[seatSlot[seat]] : -Infinity;
      for (; left > 0; left--) {
        const seat = seats.reduce((best, other) => (claim(other) > claim(best) ? other : best));
        filled[seat]++;
        owed[seatSlot[seat]]--;
      }
    }
    return filled;
  }
}

const DECAYS = Float64Array.from({ length: 32 * 32 }, (_, step) => Math.exp(-step / 32));

/** e^-x to nine digits, several times as fast as `Math.exp`. */
function decay(x: number): number {
  if (x >= 32) return 0;
  const step = (x * 32) | 0;
  const rest = x - step / 32;
  return DECAYS[step] * (1 - rest * (1 - rest * (1 / 2 - rest * (1 / 6 - rest / 24))));
}
