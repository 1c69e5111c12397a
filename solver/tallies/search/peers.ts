import { scramble } from "../../random.js";
import { type Crowd, perCrowd } from "../crowd/crowd.js";
import { type Lists, listsBy } from "../lists.js";

/** Units that count alike but for some tallies, and for the sums behind means. A swap of two disturbs little else. */
export interface Peers extends Lists {
  /** Per profile, the number of its list. */
  listOf: Int32Array;
}

const knownOf = perCrowd(() => new Map<number, Peers>());

/** For the tallies from `first` to `end - 1`. Profiles are told apart by a hash, since a stranger in a list does no harm. */
export function peersOf(crowd: Crowd, first: number, end: number): Peers {
  const all = knownOf(crowd);
  const peers = all.get(first) ?? findPeers(crowd, first, end);
  all.set(first, peers);
  return peers;
}

function findPeers(
  { entryStart, entryTally, entryAmount, unitProfile, isSum }: Crowd,
  first: number,
  end: number,
): Peers {
  const lists = new Map<number, number>();
  const listOf = entryStart.subarray(1).map((last, profile) => {
    let hash = 0;
    for (let entry = entryStart[profile]; entry < last; entry++) {
      const tally = entryTally[entry];
      if ((tally < first || tally >= end) && !isSum[tally])
        hash = scramble(scramble(hash + tally) + entryAmount[entry]);
    }
    if (!lists.has(hash)) lists.set(hash, lists.size);
    return lists.get(hash) as number;
  });
  const members = listsBy(
    lists.size,
    unitProfile.map((profile) => listOf[profile]),
  );
  return { ...members, listOf };
}
