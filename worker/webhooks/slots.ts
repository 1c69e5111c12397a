/** Attempts under way on one worker. A waiting socket costs little, so there are many. */
export const ATTEMPTS_AT_ONCE = 1000;
const PER_ENDPOINT = 50;
const PER_HOST = 100;

/** A webhook's endpoint, host and tenant, each by a name. */
export type Holders = readonly [endpoint: string, host: string, tenant: string];

/**
 * Shares a worker's attempts out. A tenant takes a slot only while it holds fewer than are free, so however many receivers
 * are silent, some are left for the next tenant.
 */
export class Slots {
  private readonly held = new Map<string, number>();
  private free = ATTEMPTS_AT_ONCE;

  /** Those that could take one more. A webhook needs all three. */
  withRoom(holders: Holders): string[] {
    const most = [PER_ENDPOINT, PER_HOST, this.free];
    return holders.filter((holder, level) => (this.held.get(holder) ?? 0) < most[level]);
  }

  async hold(holders: Holders, attempt: () => Promise<void>): Promise<void> {
    this.add(holders, 1);
    try {
      await attempt();
    } finally {
      this.add(holders, -1);
    }
  }

  private add(holders: Holders, slots: number): void {
    this.free -= slots;
    for (const holder of holders) {
      const held = (this.held.get(holder) ?? 0) + slots;
      if (held > 0) this.held.set(holder, held);
      else this.held.delete(holder);
    }
  }
}
