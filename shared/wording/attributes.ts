/** The balance of a result's attributes, for the terminal, the console and the tables. */
import type { AttributeBalance, PlaceBalance } from "../result.js";
import { count, fixed } from "./numbers.js";

/** A place as one attribute sees it. With a mean, `counts` is empty. */
export type AttributePlace = Omit<PlaceBalance, "balance"> & Pick<AttributeBalance, "mean">;

export interface AttributeView {
  attribute: string;
  isMean: boolean;
  tolerance: number;
  places: AttributePlace[];
}

const MOST_DECIMALS = 20;

export function attributesOf(places: PlaceBalance[] = []): string[] {
  return Object.keys(places[0]?.balance ?? {});
}

export function viewOf(places: PlaceBalance[], attribute: string): AttributeView {
  const at = ({ balance = {} }: PlaceBalance): AttributeBalance => balance[attribute];
  const { counts, tolerance } = at(places[0]);
  return {
    attribute,
    isMean: counts === undefined,
    tolerance,
    places: places.map((place) => ({ id: place.id, size: place.size, closed: place.closed, counts: {}, ...at(place) })),
  };
}

/** A mean or a gap. Those of means have two decimals, or as many as give two digits of the tolerance. */
export function figureOf({ isMean, tolerance }: AttributeView, value: number | undefined): string {
  if (value === undefined) return "–";
  const decimals = 2 - Math.ceil(Math.log10(Math.min(tolerance || 1, 1)));
  return isMean ? fixed(value, Math.min(decimals, MOST_DECIMALS)) : count(value);
}
