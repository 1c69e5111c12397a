/** The options that stand for fields of an instance, whether it was read from tables or from JSON. */
import type { Instance } from "../instance/schema.js";
import { isObject } from "../instance/unchecked.js";
import type { AttributeRules } from "./attribute-options.js";
import { withAttributeRules } from "./attribute-rules.js";
import { type Overrides, optionName, refuseOption } from "./options.js";

/** The teams that the options ask for, if any. */
export function teamsOf({ teams, teamSize }: Overrides): Instance["teams"] {
  if (teams !== undefined && teamSize !== undefined)
    refuseOption("teamSize", `cannot be given beside ${optionName("teams")}`);
  if (teams !== undefined) return { count: teams };
  return teamSize === undefined ? undefined : { size: teamSize };
}

/** The instance may be unchecked JSON. Whatever is not valid in it is passed over: `solve` names that. */
export function withOverrides(given: Instance, options: Overrides, rules: AttributeRules): Instance {
  const { measure, tolerance, evenSizes, allowUnplaced, worstCost, optionalPlaces } = options;
  const teams = teamsOf(options);
  if (teams && given.places !== undefined)
    refuseOption(teams.count ? "teams" : "teamSize", "makes the places, but the instance has its own");
  const fields = Object.entries({ measure, tolerance, teams, evenSizes, allowUnplaced, worstCost });
  const instance: Instance = { ...given, ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
  refuseIdle(instance, options);
  if (optionalPlaces && Array.isArray(instance.places))
    instance.places = instance.places.map((place) => (isObject(place) ? { optional: true, ...place } : place));
  return withAttributeRules(instance, rules, options);
}

/** A form always sends a measure and a tolerance, so their defaults pass. */
function refuseIdle({ groups, teams, people }: Instance, options: Overrides): void {
  const { measure = "max-min", tolerance = "min", worstCost, optionalPlaces } = options;
  if (optionalPlaces && teams)
    refuseOption("optionalPlaces", "cannot apply to teams: list them as places, each with its minimum");
  if (!Array.isArray(people) || people.length === 0) return;
  if (groups === undefined && people.every((person) => person?.group === undefined)) {
    const instead = `; in ${optionName("balance")}, write COLUMN:MEASURE:TOLERANCE`;
    const why = `cannot apply, since nobody has a group${options.balance === undefined ? "" : instead}`;
    if (tolerance !== "min") refuseOption("tolerance", why);
    if (measure !== "max-min") refuseOption("measure", why);
  }
  if (worstCost !== undefined && people.every((person) => person?.costs === undefined))
    refuseOption("worstCost", "cannot apply, since nobody has ranks or costs");
}
