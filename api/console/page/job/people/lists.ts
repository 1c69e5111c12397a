import { type Allocation, hasMoved, type Seat } from "../allocation.js";

export interface List {
  /** In the page's address. */
  name: string;
  title: string;
  seats: Seat[];
}

/** Everyone, and then each list that the job's rules give a meaning, even if it is empty. */
export function listsOf({ seats, result, hasChoices, source }: Allocation): List[] {
  const list = (name: string, title: string, applies: unknown, has: (seat: Seat) => unknown): List[] =>
    applies ? [{ name, title, seats: seats.filter(has) }] : [];
  return [
    { name: "all", title: "Everyone", seats },
    ...list(
      "missed",
      "Missed their first choice",
      result?.assignments && hasChoices,
      ({ wishes, rank }) => wishes.costs?.length && rank !== 1,
    ),
    ...list("unplaced", "Without a place", result?.unplaced, ({ place }) => place === undefined),
    ...list("friendless", "Without a friend", result?.friendless, ({ isFriendless }) => isFriendless),
    ...list("moved", "Moved", result?.moved, hasMoved),
    ...list("pinned", "Pinned", source.pins.length, ({ pin }) => pin),
  ];
}
