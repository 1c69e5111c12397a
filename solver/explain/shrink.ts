/** Drops items from a conflict, in ever smaller runs, for as long as the rest is still one and the budget lasts. */
export async function shrink<Item>(
  conflict: Item[],
  isConflict: (rest: Item[]) => Promise<boolean>,
  isSpent: () => boolean,
): Promise<Item[]> {
  let items = conflict;
  for (let run = items.length >> 1; run > 0; run >>= 1) {
    for (let end = items.length; end > 0 && !isSpent(); end -= run) {
      const rest = items.toSpliced(Math.max(0, end - run), Math.min(end, run));
      if (rest.length > 0 && (await isConflict(rest))) items = rest;
    }
  }
  return items;
}
