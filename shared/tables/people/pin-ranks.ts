/** A pin hides a person's choices from the instance, and so from its result. */
import { costOfPin } from "../../instance/pins.js";
import type { Instance, Person } from "../../instance/schema.js";
import { listOf, quote } from "../../names/quote.js";
import type { Pin } from "../../source.js";
import { optionName } from "../options.js";
import type { Report } from "../report.js";

/** Of a person who is yet to be pinned. */
export function pinOf({ id, eligible, costs }: Person, place: string): Pin {
  return { person: String(id), place, ...(eligible && { eligible: eligible.map(String) }), ...(costs && { costs }) };
}

export function notePinnedRanks(
  pins: Pin[],
  placeIds: string[],
  worstCost: Instance["worstCost"],
  report: Report,
  where: string,
): void {
  const demoted = pins
    .map((pin) => ({ ...pin, cost: costOfPin(pin, pin.place, placeIds) ?? 0 }))
    .filter(({ costs = [], cost }) => costs.some((other) => other < cost));
  if (demoted.length === 0) return;
  if (worstCost === "min") {
    const { person, cost } = demoted.reduce((dearest, pin) => (pin.cost > dearest.cost ? pin : dearest));
    const message = `the pin of ${quote(person)} costs ${cost}, so ${optionName("worstCost")} spares nobody else a cost as high as that`;
    report.notice("pinned", where, message);
  }
  const names = listOf(demoted.map(({ person }) => person));
  const message = `the result's \`choices\` count a pin as a first choice, which it is not for ${names}; the cost and the table of people have the true rank`;
  report.notice("pinned", where, message);
}
