/** At most so many people are placed with none of the friends whom they name. */
import { type Board, NOBODY, type Step } from "../board.js";
import { type Crowd, perCrowd } from "../crowd/crowd.js";
import { type Lists, listOf, listsOf } from "../lists.js";
import type { Program, Term } from "../model/program.js";
import type { Moves, Pattern, Rule, Total } from "./rule.js";
import { Sites } from "./sites.js";

/** A *wish* is one person's, unless a friend is in their own unit. */
export interface Wishes {
  owner: Int32Array;
  /** Per wish, the units that would grant it. */
  friends: Lists;
  /** Per unit, the wishes that are its own or name it. */
  concerning: Lists;
}

export const wishesOf = perCrowd(findWishes);

function findWishes({ compact: { friends: named, personCount }, personUnit, unitCount }: Crowd): Wishes {
  const wishes: { owner: number; units: number[] }[] = [];
  for (let person = 0; named && person < personCount; person++) {
    const units = new Set(named.list.slice(named.start[person], named.start[person + 1]).map((f) => personUnit[f]));
    if (units.size > 0 && !units.has(personUnit[person])) wishes.push({ owner: personUnit[person], units: [...units] });
  }
  return {
    owner: Int32Array.from(wishes, ({ owner }) => owner),
    friends: listsOf(wishes.length, (add) => {
      for (const [wish, { units }] of wishes.entries()) for (const unit of units) add(wish, unit);
    }),
    concerning: listsOf(unitCount, (add) => {
      for (const [wish, { owner, units }] of wishes.entries()) for (const unit of [owner, ...units]) add(unit, wish);
    }),
  };
}

export class Friends implements Rule {
  /** One for each wish. All that are not granted count as broken, though the rule may allow them. */
  readonly sites: Sites;
  private readonly board: Board;
  private readonly wishes: Wishes;
  private readonly most: number;

  constructor(board: Board, most: number) {
    this.board = board;
    this.most = most;
    this.wishes = wishesOf(board.crowd);
    this.sites = new Sites(this.wishes.owner.length);
    for (let wish = 0; wish < this.wishes.owner.length; wish++) this.sites.set(wish, this.isDenied(wish));
  }

  get isKept(): boolean {
    return this.sites.brokenCount <= this.most;
  }

  change(step: Step): number {
    const { sites } = this;
    const { start, items } = this.wishes.concerning;
    const { unit, other } = step;
    let change = 0;
    let more = 0;
    this.pretend(step, step.to, step.from);
    const ownEnd = start[unit + 1];
    const otherEnd = start[other + 1];
    for (let a = start[unit], b = other === NOBODY ? 0 : start[other]; a < ownEnd || b < otherEnd; ) {
      const wish = b >= otherEnd || (a < ownEnd && items[a] < items[b]) ? items[a] : items[b];
      if (a < ownEnd && items[a] === wish) a++;
      if (b < otherEnd && items[b] === wish) b++;
      const difference = this.isDenied(wish) - sites.violation[wish];
      more += difference;
      change += difference * sites.weight[wish];
    }
    this.pretend(step, step.from, step.to);
    return sites.brokenCount + Math.max(0, more) <= this.most ? 0 : change;
  }

  helps(wish: number, step: Step): boolean {
    this.pretend(step, step.to, step.from);
    const isDenied = this.isDenied(wish);
    this.pretend(step, step.from, step.to);
    return isDenied === 0;
  }

  follow({ unit, other }: Step): void {
    const { start, items } = this.wishes.concerning;
    for (const moved of other === NOBODY ? [unit] : [unit, other])
      for (let index = start[moved]; index < start[moved + 1]; index++)
        this.sites.set(items[index], this.isDenied(items[index]));
  }

  suggest(wish: number, moves: Moves): boolean {
    const { owner } = this.wishes;
    const { place } = this.board;
    const friend = this.anyFriend(wish, moves);
    return moves.below(2) ? moves.send(owner[wish], place[friend]) : moves.send(friend, place[owner[wish]]);
  }

  mateOf(unit: number, moves: Moves): number {
    const { owner, concerning } = this.wishes;
    const count = concerning.start[unit + 1] - concerning.start[unit];
    if (count === 0) return NOBODY;
    const wish = concerning.items[concerning.start[unit] + moves.below(count)];
    return owner[wish] === unit ? this.anyFriend(wish, moves) : owner[wish];
  }

  /** Wherever the owner sits, a friend sits too, or else the wish counts. */
  write(program: Program): void {
    const { owner, friends } = this.wishes;
    const denied: Term[] = [];
    let outside = this.sites.brokenCount;
    for (let wish = 0; wish < owner.length; wish++) {
      const own = program.seatsByPlace([owner[wish]]);
      if (own.size === 0) continue;
      outside -= this.sites.violation[wish];
      const counted: Term[] = this.most > 0 ? [[program.addColumn(1), 1]] : [];
      const company = program.seatsByPlace(listOf(friends, wish));
      for (const [place, [[seat]]] of own)
        program.addRow([[seat, -1], ...counted, ...(company.get(place) ?? [])], 0, Infinity);
      denied.push(...counted);
    }
    if (this.most - outside < denied.length) program.addRow(denied, -Infinity, this.most - outside);
  }

  totals(): Total[] {
    const { owner, friends, concerning } = this.wishes;
    const of = ({ place, units }: Pattern): number => {
      let denied = 0;
      for (const unit of place < this.board.crowd.placeCount ? units : [])
        for (const wish of listOf(concerning, unit))
          if (owner[wish] === unit && !listOf(friends, wish).some((friend) => units.includes(friend))) denied++;
      return denied;
    };
    return [{ of, min: 0, max: this.most }];
  }

  private anyFriend(wish: number, moves: Moves): number {
    const { start, items } = this.wishes.friends;
    return items[start[wish] + moves.below(start[wish + 1] - start[wish])];
  }

  /** Puts the step's two units at these places, for a moment. */
  private pretend({ unit, other }: Step, place: number, otherPlace: number): void {
    this.board.place[unit] = place;
    if (other !== NOBODY) this.board.place[other] = otherPlace;
  }

  private isDenied(wish: number): number {
    const { place, crowd } = this.board;
    const { start, items } = this.wishes.friends;
    const own = place[this.wishes.owner[wish]];
    for (let index = start[wish]; index < start[wish + 1]; index++) if (place[items[index]] === own) return 0;
    return own === crowd.placeCount ? 0 : 1;
  }
}
