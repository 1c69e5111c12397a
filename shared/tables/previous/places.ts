import { nearestName } from "../../names/look-alikes.js";
import { quote, someOf } from "../../names/quote.js";
import { withoutFormulaGuard } from "../csv-cell.js";
import type { Places } from "../places/places.js";
import type { Report } from "../report.js";
import type { SheetCell } from "../sheet.js";

export type KnownPlaces = Pick<Places, "ids" | "find">;

/** The places where people were. One that is gone keeps its name, and gets a notice, since it may be only misspelt. */
export class PreviousPlaces {
  private readonly places: KnownPlaces;
  private readonly ids = new Map<string, string>();
  private readonly gone: string[] = [];

  constructor(places: KnownPlaces) {
    this.places = places;
  }

  idOf(cell: SheetCell): string {
    const text = String(cell);
    let id = this.ids.get(text);
    if (id !== undefined) return id;
    // An exported table has an apostrophe before a name that looks like a formula.
    id = this.places.find(cell) ?? this.places.find(withoutFormulaGuard(text));
    if (id === undefined) this.gone.push(text);
    this.ids.set(text, id ?? text);
    return id ?? text;
  }

  noteGone(report: Report, path: string): void {
    const describe = (name: string): string => {
      const nearest = nearestName(name, this.places.ids);
      return nearest === undefined ? quote(name) : `${quote(name)} (there is ${quote(nearest)})`;
    };
    const message = `these places were taken to be gone, so whoever was there must move: ${someOf(this.gone, describe)}`;
    if (this.gone.length > 0) report.notice("gone", path, message);
  }
}
