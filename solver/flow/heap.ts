/** A binary min-heap of whole numbers by key. An item may be pushed again with a smaller key; both entries stay. */
export class Heap {
  size = 0;
  private keys = new Float64Array(8);
  private items = new Int32Array(8);

  get leastKey(): number {
    return this.keys[0];
  }

  push(item: number, key: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, items } = this;
    let index = this.size++;
    while (index > 0 && keys[(index - 1) >> 1] > key) {
      const parent = (index - 1) >> 1;
      keys[index] = keys[parent];
      items[index] = items[parent];
      index = parent;
    }
    keys[index] = key;
    items[index] = item;
  }

  pop(): number {
    const { keys, items } = this;
    const least = items[0];
    const size = --this.size;
    const key = keys[size];
    let index = 0;
    for (let child = 1; child < size; child = 2 * index + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[index] = keys[child];
      items[index] = items[child];
      index = child;
    }
    keys[index] = key;
    items[index] = items[size];
    return least;
  }

  private grow(): void {
    const { keys, items } = this;
    this.keys = new Float64Array(4 * keys.length);
    this.items = new Int32Array(4 * items.length);
    this.keys.set(keys);
    this.items.set(items);
  }
}
