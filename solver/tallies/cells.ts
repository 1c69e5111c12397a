import type { Crowd } from "./crowd/crowd.js";
import { type Lists, listsBy } from "./lists.js";

/** A *cell* is a profile at a place. All who are in one add the same to the same tallies. */
export interface Cells {
  profile: number[];
  place: number[];
  /** Beside the items of the lists that they were found in. */
  cellOf: Int32Array;
}

/** The cells that some lists of places have, each list with its profile. */
export function cellsOf({ entryStart, placeCount }: Crowd, profiles: Int32Array, { start, items }: Lists): Cells {
  const lists = listsBy(entryStart.length - 1, profiles);
  const cells: Cells = { profile: [], place: [], cellOf: new Int32Array(items.length) };
  const lastCell = new Int32Array(placeCount + 1).fill(-1);
  for (let profile = 0; profile + 1 < entryStart.length; profile++) {
    const firstCell = cells.place.length;
    for (let index = lists.start[profile]; index < lists.start[profile + 1]; index++) {
      for (let item = start[lists.items[index]]; item < start[lists.items[index] + 1]; item++) {
        const place = items[item];
        if (lastCell[place] < firstCell) {
          lastCell[place] = cells.place.push(place) - 1;
          cells.profile.push(profile);
        }
        cells.cellOf[item] = lastCell[place];
      }
    }
  }
  return cells;
}
