/**
 * Maximum flow from all excesses to all deficits, by Dinic's method: label each node with its distance to the nearest
 * deficit, push along paths that descend the labels until none is left, and label again. Every excess is served in
 * every phase, however far it is from a deficit. O(nodes² × arcs) at worst; a few dozen passes on our networks.
 *
 * What cannot be routed leaves a minimum cut: `stuckSide` hands it out as a certificate.
 */
import type { Spend } from "../work.js";
import type { Network } from "./network.js";

/**
 * Routes as much as possible, and returns the excess that is left. With `potential`, only along slots of zero reduced
 * cost, so that a pseudoflow of least cost stays one.
 */
export function routeExcess(network: Network, spend: Spend, potential?: Float64Array): number {
  const { nodeCount, excess, firstSlot } = network;
  const usable = potential && freeSlots(network, potential);
  const label = new Int32Array(nodeCount);
  const current = new Int32Array(nodeCount);
  const scratch = new Int32Array(nodeCount);
  for (;;) {
    spend(2 * (nodeCount + firstSlot[nodeCount]));
    if (!labelFromDeficits(network, usable, label, scratch)) break;
    current.set(firstSlot.subarray(0, nodeCount));
    for (let node = 0; node < nodeCount; node++) {
      if (excess[node] > 0 && label[node] > 0) drain(network, usable, node, label, current, scratch);
    }
  }
  return excess.reduce((sum, amount) => sum + Math.max(0, amount), 0);
}

function freeSlots({ nodeCount, firstSlot, head, cost }: Network, potential: Float64Array): Uint8Array {
  const free = new Uint8Array(head.length);
  for (let node = 0; node < nodeCount; node++) {
    for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
      if (cost[slot] + potential[head[slot]] - potential[node] === 0) free[slot] = 1;
    }
  }
  return free;
}

/** Returns whether any excess got a label. */
function labelFromDeficits(
  network: Network,
  usable: Uint8Array | undefined,
  label: Int32Array,
  queue: Int32Array,
): boolean {
  const { nodeCount, excess, firstSlot, head, twin, residual } = network;
  let length = 0;
  let waiting = 0;
  for (let node = 0; node < nodeCount; node++) {
    label[node] = excess[node] < 0 ? 0 : -1;
    if (excess[node] < 0) queue[length++] = node;
    else if (excess[node] > 0) waiting++;
  }
  const excesses = waiting;
  for (let index = 0; index < length && waiting > 0; index++) {
    const node = queue[index];
    for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
      const tail = head[slot];
      if (label[tail] >= 0 || residual[twin[slot]] <= 0 || (usable && !usable[slot])) continue;
      label[tail] = label[node] + 1;
      queue[length++] = tail;
      if (excess[tail] > 0) waiting--;
    }
  }
  return waiting < excesses;
}

/** Depth-first from `source`, with `path` as the stack of slots. A dead end loses its label for this phase. */
function drain(
  network: Network,
  usable: Uint8Array | undefined,
  source: number,
  label: Int32Array,
  current: Int32Array,
  path: Int32Array,
): void {
  const { excess, firstSlot, head, twin, residual } = network;
  let depth = 0;
  let node = source;
  while (excess[source] > 0) {
    if (excess[node] < 0) {
      let amount = Math.min(excess[source], -excess[node]);
      for (let i = 0; i < depth; i++) amount = Math.min(amount, residual[path[i]]);
      for (let i = 0; i < depth; i++) {
        residual[path[i]] -= amount;
        residual[twin[path[i]]] += amount;
      }
      excess[source] -= amount;
      excess[node] += amount;
      depth = 0;
      node = source;
      continue;
    }
    const end = label[node] > 0 ? firstSlot[node + 1] : 0;
    let slot = current[node];
    while (slot < end && (residual[slot] <= 0 || label[head[slot]] !== label[node] - 1 || (usable && !usable[slot])))
      slot++;
    current[node] = slot;
    if (slot < end) {
      path[depth++] = slot;
      node = head[slot];
    } else {
      label[node] = -1;
      if (depth === 0) return;
      node = head[twin[path[--depth]]];
    }
  }
}

/**
 * After `routeExcess`: the nodes that `start` can still send to (if it has an excess) or receive from (a deficit).
 * Every arc across the edge of that set is at its bound, yet the set is out of balance: it proves there is no flow.
 * `alike` are more nodes to start from, out of balance in the same way.
 */
export function stuckSide(network: Network, start: number, alike: number[] = []): number[] {
  const { excess, firstSlot, head, twin, residual } = network;
  const sending = excess[start] > 0;
  const side = new Set([start, ...alike]);
  for (const node of side) {
    for (let slot = firstSlot[node]; slot < firstSlot[node + 1]; slot++) {
      if (residual[sending ? slot : twin[slot]] > 0) side.add(head[slot]);
    }
  }
  return [...side];
}
