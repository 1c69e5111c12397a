import type { Random } from "../random.js";
import type { Pools } from "./pools.js";

/**
 * Deals each pool's seats. They lie around a wheel, stake by stake; the wheel is spun, and people take the seats that
 * follow, in drawn order. The spin alone gives everyone, in a cohort or not, the same chance of each seat.
 */
export class Wheels {
  /** Per sector, its stake in one of the pool's rows. */
  readonly sectorStake: Int32Array;
  private readonly pools: Pools;
  /** Pool p's sectors, one for each stake, are `sectorStart[p]` to `sectorStart[p + 1] - 1`. */
  private readonly sectorStart: Int32Array;
  private readonly sectorSeats: Float64Array;
  /** Per pool: the sector that is being dealt, and the seats left in it. */
  private readonly sector: Int32Array;
  private readonly left: Float64Array;

  constructor(pools: Pools, random: Random) {
    const { poolCount, rowPool, stakeStart, stakeSeats } = pools;
    const sectorStart = new Int32Array(poolCount + 1);
    for (let row = 0; row < rowPool.length; row++)
      if (rowPool[row] >= 0) sectorStart[rowPool[row] + 1] = stakeStart[row + 1] - stakeStart[row];
    for (let pool = 0; pool < poolCount; pool++) sectorStart[pool + 1] += sectorStart[pool];
    const sectorSeats = new Float64Array(sectorStart[poolCount]);
    this.sectorStake = new Int32Array(sectorSeats.length);
    for (let row = 0; row < rowPool.length; row++) {
      if (rowPool[row] < 0) continue;
      for (let stake = stakeStart[row], sector = sectorStart[rowPool[row]]; stake < stakeStart[row + 1]; stake++) {
        this.sectorStake[sector] = stake;
        sectorSeats[sector++] += stakeSeats[stake];
      }
    }
    this.pools = pools;
    this.sectorStart = sectorStart;
    this.sectorSeats = sectorSeats;
    this.sector = new Int32Array(poolCount);
    this.left = new Float64Array(poolCount);
    for (let pool = 0; pool < poolCount; pool++) this.spin(pool, random);
  }

  stakeOf(row: number, sector: number): number {
    return this.pools.stakeStart[row] + sector - this.sectorStart[this.pools.rowPool[row]];
  }

  /** Seats the pool's next so many `people`. */
  deal(pool: number, people: number, seat: (sector: number, people: number) => void): void {
    const { sectorStart, sectorSeats, sector, left } = this;
    for (let waiting = people; waiting > 0; ) {
      while (left[pool] === 0) {
        if (++sector[pool] === sectorStart[pool + 1]) sector[pool] = sectorStart[pool];
        left[pool] = sectorSeats[sector[pool]];
      }
      const seated = Math.min(waiting, left[pool]);
      left[pool] -= seated;
      waiting -= seated;
      seat(sector[pool], seated);
    }
  }

  private spin(pool: number, random: Random): void {
    const { sectorStart, sectorSeats } = this;
    let seats = 0;
    for (let sector = sectorStart[pool]; sector < sectorStart[pool + 1]; sector++) seats += sectorSeats[sector];
    // One random number has 32 bits, and a pool may have more seats than that tells apart.
    let passed = Math.floor((random() + random() / 2 ** 32) * seats) % seats;
    let sector = sectorStart[pool];
    for (; passed >= sectorSeats[sector]; sector++) passed -= sectorSeats[sector];
    this.sector[pool] = sector;
    this.left[pool] = sectorSeats[sector] - passed;
  }
}
