import { cellsOf } from "../cells.js";
import { OWN, type Program } from "../model/program.js";

/** A *slot* is a cell, with what each of its seats adds to a program's columns. They share the price of that. */
export interface Slots {
  seatSlot: Int32Array;
  /** Slot s adds `amount` to `column`, from `start[s]` to `start[s + 1] - 1`. */
  start: Int32Array;
  column: Int32Array;
  amount: Float64Array;
}

export function slotsOf({ seats, crowd, tallyColumn }: Program): Slots {
  const { entryStart, entryTally, entryAmount, kindProfile } = crowd;
  const profiles = seats.bandKind.map((kind) => kindProfile[kind]);
  const { profile, place, cellOf } = cellsOf(crowd, profiles, { start: seats.bandStart, items: seats.place });
  const [start, column, amount]: number[][] = [[0], [], []];
  for (let slot = 0; slot < place.length; slot++) {
    const at = seats.at(place[slot]);
    for (let entry = entryStart[profile[slot]]; entry < entryStart[profile[slot] + 1]; entry++) {
      if (tallyColumn[at + entryTally[entry]] === OWN) continue;
      column.push(tallyColumn[at + entryTally[entry]]);
      amount.push(entryAmount[entry]);
    }
    start.push(column.length);
  }
  return {
    seatSlot: cellOf,
    start: Int32Array.from(start),
    column: Int32Array.from(column),
    amount: Float64Array.from(amount),
  };
}
