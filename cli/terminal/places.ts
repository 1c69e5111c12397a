import { plural } from "../../shared/wording/numbers.js";

const MOST_PLACES = 50;
const PLACES_OF_MANY = 20;

/** Every place, or of many the first in an order, with a line that counts the others and says what they are `like`. */
export function placesShown<Place>(
  places: Place[],
  order: (a: Place, b: Place) => number,
  like: string,
): { shown: Place[]; rest: string[] } {
  if (places.length <= MOST_PLACES) return { shown: places, rest: [] };
  return {
    shown: places.toSorted(order).slice(0, PLACES_OF_MANY),
    rest: [`  and ${plural(places.length - PLACES_OF_MANY, "more place")}, ${like}`],
  };
}
