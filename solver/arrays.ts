/** Sorts the numbers below `count` into buckets, in order. Bucket b is `items[start[b]]` to `items[start[b + 1] - 1]`. */
export function bucket(
  count: number,
  bucketCount: number,
  bucketOf: (item: number) => number,
): { start: Int32Array; items: Int32Array } {
  const start = new Int32Array(bucketCount + 1);
  for (let item = 0; item < count; item++) start[bucketOf(item)]++;
  for (let index = 1; index <= bucketCount; index++) start[index] += start[index - 1];
  const items = new Int32Array(count);
  for (let item = count - 1; item >= 0; item--) items[--start[bucketOf(item)]] = item;
  return { start, items };
}

/** The entries of `values` at `indices`, where each entry is `width` numbers. */
export function gather(values: Float64Array, indices: Int32Array, width = 1): Float64Array {
  const gathered = new Float64Array(indices.length * width);
  for (let i = 0; i < indices.length; i++) {
    for (let j = 0; j < width; j++) gathered[i * width + j] = values[indices[i] * width + j];
  }
  return gathered;
}
