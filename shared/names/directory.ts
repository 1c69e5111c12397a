import { nameKey } from "./keys.js";

const SEVERAL = -1;

/** Finds a name by its exact text, or else by its `nameKey` where only one name has that. */
export class Directory {
  private readonly names: string[];
  private readonly exact = new Map<string, number>();
  private loose?: Map<string, number>;

  constructor(names: string[]) {
    this.names = names;
    for (let index = 0; index < names.length; index++) enter(this.exact, names[index], index);
  }

  find(name: string): number | undefined {
    const index = this.exact.get(name) ?? this.byKey().get(nameKey(name));
    return index === SEVERAL ? undefined : index;
  }

  private byKey(): Map<string, number> {
    if (this.loose) return this.loose;
    this.loose = new Map();
    for (const [index, name] of this.names.entries()) enter(this.loose, nameKey(name), index);
    return this.loose;
  }
}

function enter(indices: Map<string, number>, key: string, index: number): void {
  const { size } = indices;
  if (key !== "" && indices.set(key, index).size === size) indices.set(key, SEVERAL);
}
