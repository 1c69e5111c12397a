import { signal } from "@preact/signals";
import { LAYOUT_OPTIONS } from "../../../../shared/tables/layouts/layout.js";
import type { Option, TableOptions } from "../../../../shared/tables/options.js";
import type { Settings } from "../../../../shared/tables/preview-schema.js";
import type { Role } from "../../../../shared/tables/sheet.js";
import type { Fields } from "../server/forms.js";

export const NONE = "none";

/** The options that each say where people may go, of which one is used. */
export const LAYOUTS: Option[] = [...LAYOUT_OPTIONS];
/** The options that name columns of each table. */
const COLUMNS: Record<Role, Option[]> = {
  people: [
    ...(["idColumn", "groupColumn", "countColumn", "priorityColumn", "pinColumn", "previousColumn"] as const),
    ...(["balance", "notAlone", "friendsColumn", "togetherColumn", "apartColumn", "togetherBy", "apartBy"] as const),
    ...(["repeats", "rankColumn", "matrix", "unranked", "ignoreColumn", ...LAYOUTS] as const),
  ],
  places: ["placeIdColumn", "capacityColumn", "minSizeColumn", "poolColumn", "poolCapacityColumn", "optionalPlaces"],
  preferences: ["matrix", "rankColumn", ...LAYOUTS],
};

type Chosen = Partial<Record<Option, string[]>>;

/** The table options that the user has chosen. Only those are sent: the server finds the rest as the preview shows. */
export class Choices {
  private readonly chosen = signal<Chosen>({});
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  /** Starts again from these. */
  preset(options: TableOptions = {}): void {
    const given = Object.entries(options).filter(([, value]) => value !== undefined);
    this.chosen.value = Object.fromEntries(
      given.map(([option, value]) => [
        option,
        option === "choiceColumns" ? `${value}`.split("|") : [value].flat().map(String),
      ]),
    );
  }

  /** The role's table is now another one. */
  forget(role: Role): void {
    this.drop([...COLUMNS[role], `${role}Sheet`]);
  }

  drop(options: Option[]): void {
    const kept = Object.entries(this.chosen.value).filter(([option]) => !options.includes(option as Option));
    this.chosen.value = Object.fromEntries(kept);
  }

  fields(): Fields {
    const { choiceColumns } = this.chosen.value;
    return { ...this.chosen.value, ...(choiceColumns && { choiceColumns: choiceColumns.join("|") || NONE }) };
  }

  all(option: Option): string[] | undefined {
    return this.chosen.value[option];
  }

  one(option: Option): string | undefined {
    return this.all(option)?.[0];
  }

  /** A blank leaves the option to the server. */
  choose(option: Option, value: string | string[] | undefined): void {
    const values = value ? [value].flat() : undefined;
    const isLayout = LAYOUTS.includes(option) && values?.some((one) => one !== NONE);
    this.drop(isLayout ? LAYOUTS : [option]);
    // Without groups, the server refuses a measure or a tolerance of theirs.
    if (option === "groupColumn" && (value ?? NONE) === NONE) this.drop(["measure", "tolerance"]);
    if (values?.length || (values && option === "choiceColumns"))
      this.chosen.value = { ...this.chosen.value, [option]: values };
    this.onChange();
  }

  /** Those that are chosen, over those that a JSON file has of its own. */
  settings(own: Settings = {}): Settings {
    const typed = (option: Option): unknown => {
      const text = this.one(option);
      return text && /^(true|false|[-\d].*)$/.test(text) ? JSON.parse(text) : text;
    };
    const [count, size] = [typed("teams"), typed("teamSize")];
    const names = ["measure", "tolerance", "allowUnplaced", "evenSizes", "worstCost"] as const;
    const chosen = [...names.map((name) => [name, typed(name)]), ["teams", count ? { count } : size && { size }]];
    return { ...own, ...Object.fromEntries(chosen.filter(([, value]) => value !== undefined)) };
  }

  set<Name extends keyof Settings>(name: Name, value: Settings[Name]): void {
    if (name !== "teams") {
      this.choose(name, value?.toString());
      return;
    }
    const { count, size } = (value as Settings["teams"]) ?? {};
    this.drop(["teams", "teamSize"]);
    this.choose(count ? "teams" : "teamSize", (count ?? size)?.toString());
  }
}
