const SHORT_LIST = 32;

/** Sorts the pairs `from` to `to - 1` by place. */
export function sortPairs(place: Int32Array, cost: Float64Array | undefined, from: number, to: number): void {
  if (to - from > SHORT_LIST) {
    sortLongList(place.subarray(from, to), cost?.subarray(from, to));
    return;
  }
  for (let pair = from + 1; pair < to; pair++) {
    const ownPlace = place[pair];
    const ownCost = cost ? cost[pair] : 0;
    let at = pair;
    for (; at > from && place[at - 1] > ownPlace; at--) {
      place[at] = place[at - 1];
      if (cost) cost[at] = cost[at - 1];
    }
    place[at] = ownPlace;
    if (cost) cost[at] = ownCost;
  }
}

/** Per place, while a long list is sorted. */
let costAt = new Float64Array(0);

function sortLongList(place: Int32Array, cost: Float64Array | undefined): void {
  if (!cost) {
    place.sort();
    return;
  }
  const listed = place.slice();
  place.sort();
  if (costAt.length <= place[place.length - 1]) costAt = new Float64Array(2 * place[place.length - 1]);
  for (let i = 0; i < place.length; i++) costAt[listed[i]] = cost[i];
  for (let i = 0; i < place.length; i++) cost[i] = costAt[place[i]];
}
