export const NOWHERE = -1;

/** Each person's seats: one, or several for a row that is split. They are a linked list, numbered from 1. */
export class Whereabouts {
  private readonly latest: Int32Array;
  private readonly before: Int32Array;
  private readonly place: Int32Array;
  private readonly count: Float64Array;
  private seats = 0;

  constructor(people: number, mostSeats: number) {
    this.latest = new Int32Array(people);
    this.before = new Int32Array(mostSeats + 1);
    this.place = new Int32Array(mostSeats + 1);
    this.count = new Float64Array(mostSeats + 1);
    this.place[0] = NOWHERE;
  }

  add(person: number, place: number, count: number): void {
    const seat = ++this.seats;
    this.before[seat] = this.latest[person];
    this.latest[person] = seat;
    this.place[seat] = place;
    this.count[seat] = count;
  }

  /** Of a row that is one person. */
  placeOf(person: number): number {
    return this.place[this.latest[person]];
  }

  forEachSeat(person: number, visit: (place: number, count: number) => void): void {
    for (let seat = this.latest[person]; seat > 0; seat = this.before[seat]) visit(this.place[seat], this.count[seat]);
  }
}
