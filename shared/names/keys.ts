/** When two pieces of text, as people type them, are the same name. */

/** Equal for names that differ only in letter case, spacing, Unicode form or a final full stop, and for `1` and `1.0`. */
export function nameKey(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s+/g, "")
    .replace(/[‘’]/g, "'")
    .replace(/(?<=\p{L})\.$/u, "")
    .replace(/^(-?\d+)[.,]0{1,2}$/, "$1");
}

/** Equal for headers that differ only in letter case, spacing or punctuation. */
export function headerKey(header: string): string {
  const key = nameKey(header);
  return key.replace(/[^\p{L}\p{N}]/gu, "") || key;
}

export function withoutAccents(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036F]/g, "")
    .normalize("NFC");
}

/** The items by key, both in order of first appearance. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
