import type { PlacedInstance } from "../../shared/instance/schema.js";
import type { AttributeBalance, PlaceBalance } from "../../shared/result.js";
import type { Faults } from "./faults.js";
import { measureMeans } from "./mean.js";
import type { Attained } from "./objectives.js";
import { measureValues } from "./values.js";
import type { Whereabouts } from "./whereabouts.js";

/** Checks each entry of `balance`, and adds its figures to `places`. Returns the tolerances that are objectives. */
export function checkBalance(
  instance: PlacedInstance,
  whereabouts: Whereabouts,
  places: PlaceBalance[],
  faults: Faults,
): Attained[] {
  const { balance = [] } = instance;
  const attained: Attained[] = [];
  if (balance.length === 0) return attained;
  const figures = balance.map(({ attribute, measure = "proportional", tolerance: given = "min" }) => {
    const { atPlaces, needed, least } =
      measure === "mean"
        ? measureMeans(instance, attribute, whereabouts)
        : measureValues(instance, attribute, measure, whereabouts);
    const tolerance = given === "min" ? least : given;
    if (given === "min") attained.push({ name: `tolerance:${attribute}`, value: least });
    for (const [place, own] of atPlaces.entries()) {
      own.tolerance = tolerance;
      if (given !== "min" && needed[place] > given)
        faults.add(`${places[place].id} has a gap of ${own.gap} in ${attribute}, over its tolerance of ${given}`);
    }
    return atPlaces;
  });
  for (const [index, place] of places.entries()) {
    place.balance = Object.fromEntries<AttributeBalance>(
      balance.map(({ attribute }, rule) => [attribute, figures[rule][index]]),
    );
  }
  return attained;
}
