import { HASH_SALT } from "../../shared/hash-salt.js";

/**
 * A graph that gains edges and loses vertices, each edge in constant time however many neighbours its ends have.
 * An edge is two adjacent *links*, one in the list of either end. Links to a lost vertex stay, and are skipped.
 */
export class FillGraph {
  edgeCount = 0;
  /** Per vertex, the weights of its neighbours added up. */
  readonly degree: Int32Array;
  private readonly weight: Int32Array;
  private readonly removed: Uint8Array;
  private readonly firstLink: Int32Array;
  /** Link 0 stands for none. */
  private linkCount = 2;
  private target: Int32Array;
  private nextLink: Int32Array;
  /** A hash table of each edge's first link. */
  private slots: Int32Array;

  constructor(weight: Int32Array, expectedEdges: number) {
    const room = 2 ** (32 - Math.clz32(2 * expectedEdges + 3));
    this.weight = weight;
    this.degree = new Int32Array(weight.length);
    this.removed = new Uint8Array(weight.length);
    this.firstLink = new Int32Array(weight.length);
    this.target = new Int32Array(room);
    this.nextLink = new Int32Array(room);
    this.slots = new Int32Array(room);
  }

  /** Joins every two of the first `count` of `vertices`. */
  addClique(vertices: number[], count: number): void {
    for (let i = 1; i < count; i++) for (let j = 0; j < i; j++) this.addEdge(vertices[i], vertices[j]);
  }

  addEdge(first: number, second: number): void {
    const low = Math.min(first, second);
    const high = Math.max(first, second);
    const slot = this.slotOf(low, high);
    if (this.slots[slot] !== 0) return;
    this.slots[slot] = this.linkCount;
    this.link(high, low);
    this.link(low, high);
    this.edgeCount++;
    if (this.linkCount === this.target.length) this.grow();
  }

  /** Writes the neighbours that `vertex` had to `neighbors`, and returns how many they are. */
  remove(vertex: number, neighbors: number[]): number {
    let count = 0;
    for (let link = this.firstLink[vertex]; link !== 0; link = this.nextLink[link]) {
      const neighbor = this.target[link];
      if (this.removed[neighbor]) continue;
      neighbors[count++] = neighbor;
      this.degree[neighbor] -= this.weight[vertex];
    }
    this.removed[vertex] = 1;
    this.edgeCount -= count;
    return count;
  }

  private link(from: number, to: number): void {
    this.target[this.linkCount] = to;
    this.nextLink[this.linkCount] = this.firstLink[from];
    this.firstLink[from] = this.linkCount++;
    this.degree[from] += this.weight[to];
  }

  private slotOf(low: number, high: number): number {
    const { slots, target } = this;
    const mixed = Math.imul(low ^ HASH_SALT, 0x85ebca6b);
    let slot = Math.imul(mixed ^ (mixed >>> 15) ^ high, 0x9e3779b1) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] !== 0 && (target[slots[slot]] !== low || target[slots[slot] + 1] !== high)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private grow(): void {
    const { target, nextLink } = this;
    this.target = new Int32Array(2 * target.length);
    this.nextLink = new Int32Array(2 * target.length);
    this.slots = new Int32Array(2 * target.length);
    this.target.set(target);
    this.nextLink.set(nextLink);
    for (let link = 2; link < this.linkCount; link += 2) this.slots[this.slotOf(target[link], target[link + 1])] = link;
  }
}
