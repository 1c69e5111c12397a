/** Lists of numbers: list i is `items[start[i]]` to `items[start[i + 1] - 1]`. */
export interface Lists {
  start: Int32Array;
  items: Int32Array;
}

export function listOf({ start, items }: Lists, key: number): Int32Array {
  return items.subarray(start[key], start[key + 1]);
}

/** For each of `count` keys, the items that `each` gives it, in the order given. */
export function listsOf(count: number, each: (add: (key: number, item: number) => void) => void): Lists {
  const start = new Int32Array(count + 2);
  each((key) => void start[key + 2]++);
  for (let key = 2; key < start.length; key++) start[key] += start[key - 1];
  const items = new Int32Array(start[count + 1]);
  each((key, item) => {
    items[start[key + 1]++] = item;
  });
  return { start: start.subarray(0, count + 1), items };
}

/** For each of `count` keys, the positions in `keys` that hold it. */
export function listsBy(count: number, keys: Int32Array): Lists {
  return listsOf(count, (add) => {
    for (let index = 0; index < keys.length; index++) add(keys[index], index);
  });
}
