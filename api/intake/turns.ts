import type { Lane } from "./lane.js";

/** Which lanes a task may use. `either` prefers the large one; so does `modest`, unless that needs a cold start. */
export type Fit = "everyday" | "modest" | "either" | "large";

interface Waiter {
  tenant: string;
  fit: Fit;
  start: (lane: Lane) => void;
}

/**
 * Gives out lanes. A tenant has at most one everyday lane beside the large one, so those who are busy leave the rest
 * free, however long their tasks take. Of tenants who wait, the one whose last turn ended longest ago goes first.
 */
export class Turns {
  private readonly large: Lane;
  private readonly everyday: Lane[];
  private readonly prepare?: (lane: Lane) => void;
  private readonly waiting = new Set<Waiter>();
  private readonly lastTurn = new Map<string, number>();
  private turns = 0;

  /** While one tenant alone has a backlog, `prepare` is called on the free lanes that another would get. */
  constructor(large: Lane, everyday: Lane[], prepare?: (lane: Lane) => void) {
    this.prepare = prepare;
    this.large = large;
    this.everyday = everyday;
  }

  /** Waits for a lane, and has it for as long as `use` takes. Gives nothing if `signal` is aborted first. */
  async take<Value>(
    tenant: string,
    fit: Fit,
    signal: AbortSignal,
    use: (lane: Lane) => Promise<Value>,
  ): Promise<Value | undefined> {
    const lane = signal.aborted ? undefined : await this.wait(tenant, fit, signal);
    if (!lane) return undefined;
    try {
      return await use(lane);
    } finally {
      lane.tenant = undefined;
      this.lastTurn.set(tenant, ++this.turns);
      this.deal();
    }
  }

  private wait(tenant: string, fit: Fit, signal: AbortSignal): Promise<Lane | undefined> {
    return new Promise((resolve) => {
      const end = (lane?: Lane): void => {
        this.waiting.delete(waiter);
        signal.removeEventListener("abort", leave);
        resolve(lane);
      };
      const leave = (): void => end();
      const waiter = { tenant, fit, start: end };
      signal.addEventListener("abort", leave);
      this.waiting.add(waiter);
      this.deal();
    });
  }

  private deal(): void {
    const turnOf = ({ tenant }: Waiter): number => this.lastTurn.get(tenant) ?? 0;
    const startable = [...this.waiting].filter((waiter) => this.laneFor(waiter));
    for (const waiter of startable.sort((a, b) => turnOf(a) - turnOf(b))) {
      const lane = this.laneFor(waiter);
      if (!lane) continue;
      lane.tenant = waiter.tenant;
      waiter.start(lane);
    }
    const busy = new Set([this.large, ...this.everyday].flatMap(({ tenant }) => tenant ?? []));
    if (this.waiting.size === 0 || busy.size > 1) return;
    for (const lanes of [[this.large], this.everyday]) {
      const free = lanes.find(({ tenant }) => tenant === undefined);
      if (free) this.prepare?.(free);
    }
  }

  /** The first free one of the everyday lanes is the likeliest to be warm. */
  private laneFor({ tenant, fit }: Waiter): Lane | undefined {
    const { large, everyday } = this;
    const hasOne = everyday.some((lane) => lane.tenant === tenant);
    const free = hasOne ? undefined : everyday.find((lane) => lane.tenant === undefined);
    if (fit === "everyday") return free;
    if (large.tenant === undefined) return fit === "modest" && !large.isWarm && free?.isWarm ? free : large;
    // A tenant's large tasks wait for each other, and so leave its everyday lane to its small ones.
    return fit === "large" || large.tenant === tenant ? undefined : free;
  }
}
