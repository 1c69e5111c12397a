/**
 * A network with bounds on its arcs, holding a *pseudoflow*: every arc is within its bounds, but a node may have an
 * excess (more supply and inflow than outflow) or a deficit (a negative excess). Flow algorithms remove those.
 *
 * Add the arcs, `seal`, then solve. Each arc becomes two *slots*, one at either end, sorted by node.
 */
export class Network {
  readonly nodeCount: number;
  /** Add a node's supply here, or subtract its demand. */
  readonly excess: Float64Array;
  arcCount = 0;

  /** Node n's slots are `firstSlot[n]` to `firstSlot[n + 1] - 1`. */
  readonly firstSlot: Int32Array;
  readonly head: Int32Array;
  /** The same arc, seen from `head`. */
  readonly twin: Int32Array;
  readonly residual: Float64Array;
  /** Per slot; empty in a network without costs. */
  readonly cost: Float64Array;

  private readonly arcSlot: Int32Array;
  private readonly lower: Float64Array;
  private unsealed: Float64Array;

  constructor(nodeCount: number, mostArcs: number, hasCosts = false) {
    this.nodeCount = nodeCount;
    this.excess = new Float64Array(nodeCount);
    this.firstSlot = new Int32Array(nodeCount + 1);
    this.head = new Int32Array(2 * mostArcs);
    this.twin = new Int32Array(2 * mostArcs);
    this.residual = new Float64Array(2 * mostArcs);
    this.cost = new Float64Array(hasCosts ? 2 * mostArcs : 0);
    this.arcSlot = new Int32Array(mostArcs);
    this.lower = new Float64Array(mostArcs);
    this.unsealed = new Float64Array(5 * mostArcs);
  }

  /** Returns the arc's number, counting from 0. `lower` is finite, and `flow` within the bounds. */
  addArc(from: number, to: number, lower: number, upper: number, flow = lower, cost = 0): number {
    const at = 5 * this.arcCount;
    const { unsealed } = this;
    unsealed[at] = from;
    unsealed[at + 1] = to;
    unsealed[at + 2] = upper - flow;
    unsealed[at + 3] = flow - lower;
    unsealed[at + 4] = cost;
    this.lower[this.arcCount] = lower;
    this.firstSlot[from]++;
    this.firstSlot[to]++;
    this.excess[from] -= flow;
    this.excess[to] += flow;
    return this.arcCount++;
  }

  seal(): void {
    const { firstSlot, head, twin, residual, cost, unsealed } = this;
    for (let node = 1; node <= this.nodeCount; node++) firstSlot[node] += firstSlot[node - 1];
    for (let arc = this.arcCount - 1; arc >= 0; arc--) {
      const from = unsealed[5 * arc] | 0;
      const to = unsealed[5 * arc + 1] | 0;
      const forward = --firstSlot[from];
      const backward = --firstSlot[to];
      this.arcSlot[arc] = forward;
      head[forward] = to;
      head[backward] = from;
      twin[forward] = backward;
      twin[backward] = forward;
      residual[forward] = unsealed[5 * arc + 2];
      residual[backward] = unsealed[5 * arc + 3];
      if (cost.length === 0) continue;
      cost[forward] = unsealed[5 * arc + 4];
      cost[backward] = -unsealed[5 * arc + 4];
    }
    this.unsealed = new Float64Array(0);
  }

  flow(arc: number): number {
    return this.lower[arc] + this.residual[this.twin[this.arcSlot[arc]]];
  }

  /** Gives an arc of a sealed network new bounds and a flow within them. The difference stays at its ends as excess. */
  setArc(arc: number, lower: number, upper: number, flow: number): void {
    const forward = this.arcSlot[arc];
    const backward = this.twin[forward];
    const change = flow - this.flow(arc);
    this.excess[this.head[forward]] += change;
    this.excess[this.head[backward]] -= change;
    this.lower[arc] = lower;
    this.residual[forward] = upper - flow;
    this.residual[backward] = flow - lower;
  }
}
