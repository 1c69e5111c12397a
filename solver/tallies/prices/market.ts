/**
 * A program's seats at prices. Each row has a *multiplier*; a column's price is the sum over its rows, and a seat pays its
 * weight, its own price and those of the tallies that it adds to. Seats that add the same to one place share a *slot*.
 *
 * At a temperature, each band spreads over its seats by their prices, as in `prices/spread.ts`. A rule's own column is a
 * band that chooses between 0 and 1.
 */
import type { Spend } from "../../work.js";
import { OWN, type Program } from "../model/program.js";

/** In temperatures: a seat that costs so much more than its band's best gets nobody, even after the prices have moved on. */
const HORIZON = 12;
/** Of the sum of the terms' sizes: more than the additions can lose. */
const ROUNDING_ALLOWANCE = 1e-12;
const WORK_PER_SEAT = 6;

export class Market {
  readonly program: Program;
  /** Per column. */
  readonly price: Float64Array;
  readonly load: Float64Array;
  /** Per slot, and per column that is no tally: how much its load gives to its price, times the temperature. */
  readonly slotGive: Float64Array;
  readonly give: Float64Array;
  /** Slot s adds `slotAmount` to `slotColumn`, from `slotStart[s]` to `slotStart[s + 1] - 1`. */
  readonly slotStart: Int32Array;
  readonly slotColumn: Int32Array;
  readonly slotAmount: Float64Array;
  readonly seatSlot: Int32Array;

  private readonly spend: Spend;
  private readonly seatCount: number;
  private readonly weight: Float64Array;
  private readonly bandStart: Int32Array;
  private readonly slotPrice: Float64Array;
  private readonly slotLoad: Float64Array;
  /** The bands that are in doubt, with the seats that they hesitate between. The others' loads are fixed. */
  private readonly doubtSize: Float64Array;
  private readonly doubtStart: Int32Array;
  private readonly doubtSeat: Int32Array;
  private readonly share: Float64Array;
  private doubtCount = 0;
  private readonly fixedSlotLoad: Float64Array;
  /** The seats that rows name, which so have a price of their own. */
  private readonly named: Int32Array;

  /** `weights` are per pair. */
  constructor(program: Program, weights: Float64Array | undefined, spend: Spend) {
    const { seats, columnCount } = program;
    this.program = program;
    this.spend = spend;
    this.seatCount = seats.place.length;
    this.weight = new Float64Array(this.seatCount);
    if (weights) for (let seat = 0; seat < this.seatCount; seat++) this.weight[seat] = weights[seats.pair[seat]];
    this.bandStart = Int32Array.from(seats.bandStart);
    this.price = new Float64Array(columnCount);
    this.load = new Float64Array(columnCount);
    this.give = new Float64Array(columnCount);
    ({
      seatSlot: this.seatSlot,
      start: this.slotStart,
      column: this.slotColumn,
      amount: this.slotAmount,
    } = slotsOf(program));
    this.slotPrice = new Float64Array(this.slotStart.length - 1);
    this.slotLoad = this.slotPrice.slice();
    this.slotGive = this.slotPrice.slice();
    this.fixedSlotLoad = this.slotPrice.slice();
    this.doubtSize = new Float64Array(seats.bandSize.length);
    this.doubtStart = new Int32Array(seats.bandSize.length + 1);
    this.doubtSeat = new Int32Array(this.seatCount);
    this.share = new Float64Array(this.seatCount);
    this.named = Int32Array.from(new Set(program.termColumn.filter((column) => column < this.seatCount)));
  }

  /** Carries the columns' prices over to the slots. */
  reprice(): void {
    const { slotStart, slotColumn, slotAmount, slotPrice, price } = this;
    for (let slot = 0; slot < slotPrice.length; slot++) {
      let sum = 0;
      for (let entry = slotStart[slot]; entry < slotStart[slot + 1]; entry++)
        sum += slotAmount[entry] * price[slotColumn[entry]];
      slotPrice[slot] = sum;
    }
    this.spend(2 * slotColumn.length);
  }

  priceOf(seat: number): number {
    return this.weight[seat] + this.price[seat] + this.slotPrice[this.seatSlot[seat]];
  }

  leastOf(band: number): number {
    let least = Infinity;
    for (let seat = this.bandStart[band]; seat < this.bandStart[band + 1]; seat++) {
      const price = this.priceOf(seat);
      if (price < least) least = price;
    }
    return least;
  }

  /** Finds who is in doubt at these prices. Returns what all would pay at their best seats, rounded down for safety. */
  focus(temperature: number): number {
    const { bandStart, doubtSeat, doubtStart, fixedSlotLoad, load, price, program } = this;
    const { bandSize, settled } = program.seats;
    let paid = 0;
    let size = 0;
    let next = 0;
    this.doubtCount = 0;
    fixedSlotLoad.fill(0);
    load.fill(0);
    for (let band = 0; band < bandSize.length; band++) {
      const least = this.leastOf(band);
      paid += bandSize[band] * least;
      size += bandSize[band] * Math.abs(least);
      const first = next;
      const most = least + HORIZON * temperature;
      for (let seat = bandStart[band]; seat < bandStart[band + 1]; seat++)
        if (this.priceOf(seat) <= most) doubtSeat[next++] = seat;
      if (next === first + 1) {
        load[doubtSeat[--next]] = bandSize[band];
        fixedSlotLoad[this.seatSlot[doubtSeat[next]]] += bandSize[band];
      } else {
        this.doubtSize[this.doubtCount++] = bandSize[band];
        doubtStart[this.doubtCount] = next;
      }
    }
    this.fixedNamed = this.named.filter((seat) => load[seat] > 0);
    for (const [index, cell] of program.columnCell.entries()) {
      const own = price[this.seatCount + index];
      const term = cell === OWN ? Math.min(0, own) * program.columnMost[index] : own * settled[cell];
      paid += term;
      size += Math.abs(term);
    }
    this.spend(4 * this.seatCount);
    return paid - ROUNDING_ALLOWANCE * size * Math.sqrt(1 + bandSize.length);
  }

  private fixedNamed: Int32Array = new Int32Array(0);

  /** Sets the loads at these prices. Returns what all would pay, smoothed, but for an amount that only `focus` changes. */
  spread(temperature: number): number {
    const { slotLoad, slotGive, slotPrice, fixedSlotLoad, load, price, program } = this;
    const { settled } = program.seats;
    slotLoad.set(fixedSlotLoad);
    slotGive.fill(0);
    let paid = this.spreadDoubts(temperature);
    for (const seat of this.fixedNamed) paid += load[seat] * price[seat];

    for (let index = 0, column = this.seatCount; index < program.columnCell.length; index++, column++) {
      const cell = program.columnCell[index];
      if (cell !== OWN) {
        load[column] = settled[cell];
        paid += price[column] * settled[cell];
        continue;
      }
      const most = program.columnMost[index];
      const odds = Math.exp(-Math.abs(price[column]) / temperature);
      load[column] = (most * (price[column] < 0 ? 1 : odds)) / (1 + odds);
      this.give[column] = (most * odds) / (1 + odds) ** 2;
      paid += most * (Math.min(0, price[column]) - temperature * Math.log1p(odds));
    }
    const { slotStart, slotColumn, slotAmount } = this;
    for (let slot = 0; slot < slotLoad.length; slot++) {
      paid += fixedSlotLoad[slot] * slotPrice[slot];
      for (let entry = slotStart[slot]; entry < slotStart[slot + 1]; entry++)
        load[slotColumn[entry]] += slotAmount[entry] * slotLoad[slot];
    }
    this.spend(WORK_PER_SEAT * this.doubtStart[this.doubtCount] + 2 * slotColumn.length);
    return paid;
  }

  private spreadDoubts(temperature: number): number {
    const { doubtStart, doubtSeat, doubtSize, share, seatSlot, slotLoad, slotGive, load, give } = this;
    const coldness = 1 / temperature;
    let paid = 0;
    for (let doubt = 0; doubt < this.doubtCount; doubt++) {
      const first = doubtStart[doubt];
      const end = doubtStart[doubt + 1];
      let least = Infinity;
      for (let index = first; index < end; index++) {
        share[index] = this.priceOf(doubtSeat[index]);
        if (share[index] < least) least = share[index];
      }
      let total = 0;
      for (let index = first; index < end; index++) {
        share[index] = share[index] === least ? 1 : Math.exp((least - share[index]) * coldness);
        total += share[index];
      }
      paid += doubtSize[doubt] * (least - temperature * Math.log(total));
      for (let index = first; index < end; index++) {
        const seat = doubtSeat[index];
        const part = share[index] / total;
        load[seat] = doubtSize[doubt] * part;
        give[seat] = load[seat] * (1 - part);
        slotLoad[seatSlot[seat]] += load[seat];
        slotGive[seatSlot[seat]] += give[seat];
      }
    }
    return paid;
  }

  /** Whole numbers per seat, near the loads. What one band's rounding takes from a slot, the next makes up for. */
  rounded(): Float64Array {
    const { doubtStart, doubtSeat, doubtSize, seatSlot, load } = this;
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

function slotsOf({ seats, crowd, cellColumn }: Program): {
  seatSlot: Int32Array;
  start: Int32Array;
  column: Int32Array;
  amount: Float64Array;
} {
  const { entryStart, entryTally, entryAmount, kindProfile, placeCount } = crowd;
  const seatSlot = new Int32Array(seats.place.length);
  const slots = new Map<number, number>();
  const [start, column, amount]: number[][] = [[0], [], []];
  for (const [band, kind] of seats.bandKind.entries()) {
    const profile = kindProfile[kind];
    for (let seat = seats.bandStart[band]; seat < seats.bandStart[band + 1]; seat++) {
      const key = profile * (placeCount + 1) + seats.place[seat];
      seatSlot[seat] = slots.get(key) ?? slots.size;
      if (seatSlot[seat] < slots.size) continue;
      slots.set(key, slots.size);
      const at = seats.at(seats.place[seat]);
      for (let entry = entryStart[profile]; entry < entryStart[profile + 1]; entry++) {
        if (cellColumn[at + entryTally[entry]] === OWN) continue;
        column.push(cellColumn[at + entryTally[entry]]);
        amount.push(entryAmount[entry]);
      }
      start.push(column.length);
    }
  }
  return {
    seatSlot,
    start: Int32Array.from(start),
    column: Int32Array.from(column),
    amount: Float64Array.from(amount),
  };
}
