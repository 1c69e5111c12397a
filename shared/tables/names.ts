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
  return nameKey(header).replace(/[^\p{L}\p{N}]/gu, "") || nameKey(header);
}

/** Maps each spelling to the commonest spelling of the same name, in order of first appearance. */
export function commonSpellings(names: Iterable<string>): Map<string, string> {
  const uses = new Map<string, number>();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  const commonest = new Map<string, [name: string, uses: number]>();
  for (const [name, count] of uses) {
    if (count > (commonest.get(nameKey(name))?.[1] ?? 0)) commonest.set(nameKey(name), [name, count]);
  }
  return new Map([...uses.keys()].map((name) => [name, commonest.get(nameKey(name))?.[0] ?? name]));
}

const SEVERAL = -1;

/** Finds an id by its exact text, or else by its `nameKey` where only one id has that. */
export class Directory {
  readonly ids: string[];
  private readonly exact: Map<string, number>;
  private loose?: Map<string, number>;

  constructor(ids: string[]) {
    this.ids = ids;
    this.exact = new Map(ids.map((id, index) => [id, index]));
  }

  find(name: string): number | undefined {
    const index = this.exact.get(name) ?? this.byKey().get(nameKey(name));
    return index === SEVERAL ? undefined : index;
  }

  private byKey(): Map<string, number> {
    if (this.loose) return this.loose;
    this.loose = new Map();
    for (const [index, key] of this.ids.map(nameKey).entries()) {
      this.loose.set(key, this.loose.has(key) ? SEVERAL : index);
    }
    return this.loose;
  }
}
