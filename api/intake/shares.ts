/**
 * Room that tenants share: slots for uploads, or disk for exports. A tenant alone may take all of it. One who comes
 * later is not kept waiting for that, but overdraws, up to an equal share. So at most twice the room is in use, and
 * beyond that one claim of each further tenant.
 */
export class Shares {
  private readonly room: number;
  private readonly held = new Map<string, number>();
  private used = 0;

  constructor(room: number) {
    this.room = room;
  }

  allows(tenant: string, amount: number): boolean {
    const own = this.held.get(tenant);
    if (own === undefined || this.used + amount <= this.room) return true;
    return own + amount <= this.room / this.held.size && this.used + amount <= 2 * this.room;
  }

  /** Returns what gives it back, to be called once. */
  take(tenant: string, amount: number): () => void {
    this.add(tenant, amount);
    return () => this.add(tenant, -amount);
  }

  private add(tenant: string, amount: number): void {
    const own = (this.held.get(tenant) ?? 0) + amount;
    if (own > 0) this.held.set(tenant, own);
    else this.held.delete(tenant);
    this.used += amount;
  }
}
