/** From a board to people's places. The lottery sees each kind as a row, and each cell as a place with one group. */
import { Dealer, type Placement, UNPLACED } from "../../lottery/deal.js";
import { type Seats, withMoves } from "../../lottery/seats.js";
import { gather } from "../../problem/gather.js";
import type { Board } from "../board.js";
import { type Cells, cellsOf } from "../cells.js";
import { sizeOf } from "../crowd/crowd.js";
import { type Lists, listsBy } from "../lists.js";
import { seatCount } from "../model/seats.js";
import { Reach } from "../reach.js";
import type { Terms } from "../terms.js";
import { ProfileCounts } from "./counts.js";

/** Who may go anywhere is offered every place, as long as that makes no more seats than this. */
const MOST_SEATS = 200_000;

/** Per kind, the places that it is offered, ascending; and beside them, their pairs and its units there. */
interface Offers extends Lists {
  pair: Int32Array;
  units: Float64Array;
}

/** `board` keeps `terms`, and so does the placement. Unless `inFull`, units are only dealt the seats of their own kind. */
export function placementOf(board: Board, terms: Terms, seed: number, inFull: boolean): Placement {
  const { crowd } = board;
  const { personUnit, unitKind, placeCount, compact } = crowd;
  const offers = offersOf(board, inFull ? Reach.under(crowd, terms) : undefined);
  const cells = cellsOf(crowd, crowd.kindProfile, offers);

  // People who are together are dealt one seat, through the first of them.
  const leads: number[] = [];
  const leadOf = new Int32Array(crowd.unitCount).fill(-1);
  for (let person = 0; person < personUnit.length; person++)
    if (leadOf[personUnit[person]] < 0) leadOf[personUnit[person]] = leads.push(person) - 1;
  const personOrigin = Int32Array.from(leads);
  const placeOrigin = Int32Array.from(cells.place, (place) => (place === placeCount ? UNPLACED : place));
  const { place, splits } = new Dealer({ seed, personOrigin, placeOrigin }, compact.count).deal(
    seatsOf(board, offers, cells),
    new ProfileCounts(board, terms, cells, offers.units),
    personOrigin.map((person) => unitKind[personUnit[person]]),
    inFull,
  );
  return { place: personUnit.map((unit) => place[leads[leadOf[unit]]]), splits };
}

/** Without a `reach`, and for units that a swap would not leave alike, only the places where they are. */
function offersOf({ crowd, place, pair: pairOf }: Board, reach: Reach | undefined): Offers {
  const { kindCount, unitKind, kindProfile, isTied, placeCount, pairMoves } = crowd;
  const kinds = listsBy(kindCount, unitKind);
  const seats = reach ? seatCount(reach) : 0;
  const offersAnywhere = seats <= MOST_SEATS;
  const most = crowd.unitCount + (offersAnywhere ? seats : crowd.pairPlace.length);
  const [start, items, pair] = [new Int32Array(kindCount + 1), new Int32Array(most), new Int32Array(most)];
  const units = new Float64Array(most);
  const [unitsAt, pairAt] = [new Float64Array(placeCount + 1), new Int32Array(placeCount + 1)];

  for (let kind = 0, end = 0; kind < kindCount; start[++kind] = end) {
    for (let index = kinds.start[kind]; index < kinds.start[kind + 1]; index++) {
      const unit = kinds.items[index];
      if (unitsAt[place[unit]]++ === 0) items[end++] = place[unit];
      pairAt[place[unit]] = pairOf[unit];
    }
    const isFixed = isTied[kind] || (pairMoves && sizeOf(crowd, kindProfile[kind]) > 1);
    if (reach && !isFixed && (offersAnywhere || !reach.roams(kind))) {
      end = start[kind];
      reach.forEachPlace(kind, (place, pair) => {
        items[end++] = place;
        pairAt[place] = pair;
      });
    } else if (end > start[kind] + 1) items.subarray(start[kind], end).sort();
    for (let offer = start[kind]; offer < end; offer++) {
      pair[offer] = pairAt[items[offer]];
      units[offer] = unitsAt[items[offer]];
      unitsAt[items[offer]] = 0;
    }
  }
  const count = start[kindCount];
  return { start, items: items.subarray(0, count), pair: pair.subarray(0, count), units: units.subarray(0, count) };
}

function seatsOf({ crowd }: Board, { start, pair, units }: Offers, { cellOf, place }: Cells): Seats {
  const { kindCount, kindSize, costs, pairMoves } = crowd;
  const exactCost = costs && gather(costs.pairCost, pair);
  const moves = pairMoves && gather(pairMoves, pair);
  const previousOf = (kind: number): number => {
    const own = moves?.subarray(start[kind], start[kind + 1]) ?? new Float64Array(0);
    return own.includes(1) && own.includes(0) ? cellOf[start[kind] + own.indexOf(0)] : -1;
  };
  return {
    problem: {
      placeCount: place.length,
      groupCount: 1,
      rowCount: kindCount,
      rowGroup: new Int32Array(kindCount),
      rowSize: kindSize,
      rowStart: start,
      pairPlace: cellOf,
      pairCost: moves ? withMoves(moves, exactCost) : exactCost,
    },
    areCostsWhole: costs?.areWhole ?? true,
    exactCost,
    rowPrevious: moves && new Int32Array(kindCount).map((_, kind) => previousOf(kind)),
    matching: units,
  };
}
