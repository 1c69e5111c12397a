import type { Option } from "../../../../shared/tables/options.js";
import type { Role } from "../../../../shared/tables/sheet.js";
import type { Fields } from "../api.js";
import { field, select } from "../dom.js";
import { RULE_OPTIONS } from "../rule-labels.js";

export type Entry = readonly [value: string, text: string];

export const NONE = "none";
export const UNSET: Entry = ["", "None"];
export const UNCHOSEN: Entry = ["", "Choose…"];

/** The options that each say where people may go, of which one is used. */
export const LAYOUTS: Option[] = ["eligibleColumn", "rankingColumn", "choiceColumns", "placeColumns", "placeColumn"];
/** The options that belong to each table. */
const OPTIONS: Record<Role, Option[]> = {
  people: [
    "peopleSheet",
    "idColumn",
    "groupColumn",
    "countColumn",
    "repeats",
    "rankColumn",
    "matrix",
    ...LAYOUTS,
    ...RULE_OPTIONS,
  ],
  places: ["placesSheet", "placeIdColumn", "capacityColumn", "minSizeColumn", "footer", "optionalPlaces", "teams"],
  preferences: ["preferencesSheet", "matrix", "rankColumn", ...LAYOUTS],
};

/** The table options that the user has chosen. Only those are sent: the server finds the rest as the preview shows. */
export class Mapping {
  private readonly chosen = new Map<Option, string[]>();
  private readonly ignored: Partial<Record<Role, string[]>> = {};
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /** The role's table has been replaced. */
  forget(role: Role): void {
    for (const option of OPTIONS[role]) this.chosen.delete(option);
    this.ignored[role] = [];
  }

  fields(): Fields {
    const chosen = [...this.chosen].map(([option, values]) => [
      option,
      option === "choiceColumns" ? values.join("|") || NONE : values,
    ]);
    return { ...Object.fromEntries(chosen), ignoreColumn: Object.values(this.ignored).flat() };
  }

  get(option: Option): string[] | undefined {
    return this.chosen.get(option);
  }

  choose(option: Option, values: string[] | undefined): void {
    const isLayout = LAYOUTS.includes(option) && values?.some((value) => value !== NONE);
    if (isLayout) for (const other of LAYOUTS) this.chosen.delete(other);
    if (values) this.chosen.set(option, values);
    else this.chosen.delete(option);
    this.onChange();
  }

  isIgnored(role: Role, column: string): boolean {
    return this.ignored[role]?.includes(column) ?? false;
  }

  ignore(role: Role, column: string, isIgnored: boolean): void {
    this.ignored[role] = [
      ...(this.ignored[role] ?? []).filter((other) => other !== column),
      ...(isIgnored ? [column] : []),
    ];
    this.onChange();
  }

  /** A field for an option of one value. It shows what was chosen, or else what was `found`, or else the first entry. */
  field(label: string, option: Option, entries: Entry[], found: string[] = []): HTMLElement {
    const [value = entries[0][0]] = this.chosen.get(option) ?? found;
    const control = select(option, entries, value, (name) => this.choose(option, name === "" ? undefined : [name]));
    control.required = entries[0] === UNCHOSEN;
    return field(label, control);
  }

  /** For an option of several values: a field for each, and one more to add the next. */
  listFields(
    labelOf: (index: number) => string,
    option: Option,
    entries: Entry[],
    found: string[] = [],
  ): HTMLElement[] {
    const listed = this.chosen.get(option) ?? found;
    return [...listed, ""].map((value, index) => {
      const choose = (name: string): void =>
        this.choose(option, listed.toSpliced(index, 1, ...(name === "" ? [] : [name])));
      return field(labelOf(index), select(`${option}-${index}`, [UNSET, ...entries], value, choose));
    });
  }
}
