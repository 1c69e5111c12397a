/** Users' names, as a message repeats them. */

const NAMES_LISTED = 12;

export function quote(name: string): string {
  return JSON.stringify(name.length > 60 ? `${name.slice(0, 60)}…` : name);
}

/** The first few items, each as `show` puts it, and how many more there are. */
export function someOf<Item>(items: Item[], show: (item: Item) => string, between = ", ", most = NAMES_LISTED): string {
  const more = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).map(show).join(between) + more;
}

export function listOf(names: string[], most = NAMES_LISTED): string {
  return someOf(names, quote, ", ", most);
}
