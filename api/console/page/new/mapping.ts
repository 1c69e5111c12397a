import type { Role } from "../../../../shared/tables/open.js";
import type { TableOptions } from "../../../../shared/tables/options.js";
import type { Preview, TablePreview } from "../../../../shared/tables/preview.js";
import { choiceName } from "../../../../shared/wording/choices.js";
import { plural } from "../../../../shared/wording/numbers.js";
import type { Fields } from "../api.js";
import { box, type Child, field, h, note, select, table } from "../dom.js";
import { type Files, ROLES } from "./roles.js";

type Option = keyof TableOptions;
type Entry = readonly [value: string, text: string];

const UNCHOSEN: Entry = ["", "Choose…"];
const NONE: Entry = ["none", "None"];
const MATRIX_KINDS: Entry[] = [UNCHOSEN, ["ratings", "Ratings (high is best)"], ["costs", "Costs (low is best)"]];
const DECIMAL_MARKS: Entry[] = [
  ["", "As the table shows"],
  ["point", "Point: 1.5"],
  ["comma", "Comma: 1,5"],
];

/** The options that belong to each table. */
const OPTIONS: Record<Role, Option[]> = {
  people: ["idColumn", "groupColumn", "eligibleColumn", "choiceColumns", "countColumn"],
  places: ["placeIdColumn", "capacityColumn"],
  preferences: ["matrix", "decimal"],
};

interface Hooks {
  redraw: () => void;
  /** Another sheet has been chosen, so the preview is out of date. */
  reread: () => void;
}

/** Which sheet and column holds what. Only what the user has chosen is sent: the server finds the rest as shown. */
export class Mapping {
  readonly sheets: Fields = {};
  private readonly chosen = new Map<Option, string[]>();
  private readonly hooks: Hooks;

  constructor(hooks: Hooks) {
    this.hooks = hooks;
  }

  /** The role's file has been replaced. The people's workbook may have held the other tables too. */
  forget(role: Role): void {
    for (const option of OPTIONS[role]) this.chosen.delete(option);
    for (const other of role === "people" ? ROLES : [role]) this.sheets[`${other}Sheet`] = undefined;
  }

  fields(preview: Preview): Fields {
    const chosen = [...this.chosen].map(([option, values]) => [option, values.join("|") || NONE[0]]);
    // Of the ways to say where people may go, only the one that is shown is used.
    const overruled = preview.preferences
      ? { eligibleColumn: NONE[0], choiceColumns: NONE[0] }
      : this.eligibleColumn(preview.people) && { choiceColumns: NONE[0] };
    return { ...this.sheets, ...Object.fromEntries(chosen), ...overruled };
  }

  view(role: Role, preview: Preview, files: Files): Child[] {
    const shown = preview[role];
    if (!shown) return [];
    const sheets = box("fields", ...(files[role] ? this.sheetFields(role, preview, files) : []));
    if (shown.headers.length === 0) return [sheets];
    const sample = table("sample", shown.headers, shown.rows);
    return [
      sheets,
      h("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: `The first rows of ${role}` }, sample),
      note(`${plural(shown.rowCount, "row")} in all.`),
      box("fields", ...this.columnFields(role, shown, preview.preferences !== undefined)),
    ];
  }

  private sheetFields(role: Role, preview: Preview, files: Files): Child[] {
    const sheets = (preview[role]?.sheets ?? []).map((name): Entry => [name, name]);
    if (sheets.length < 2) return [];
    const held = ROLES.filter((other) => other === role || (role === "people" && !files[other]));
    return held.map((other) => {
      const choose = (name: string): void => {
        for (const option of OPTIONS[other]) this.chosen.delete(option);
        this.sheets[`${other}Sheet`] = name;
        this.hooks.reread();
      };
      const blank: Entry = other === role ? UNCHOSEN : NONE;
      return field(
        `Sheet of ${other}`,
        select(`${other}Sheet`, [blank, ...sheets], preview[other]?.sheet ?? blank[0], choose),
      );
    });
  }

  private columnFields(role: Role, shown: TablePreview, hasMatrix: boolean): Child[] {
    const columns = shown.headers.filter((header) => header !== "").map((header): Entry => [header, header]);
    const one = (label: string, option: Option, entries: Entry[]): HTMLElement => {
      const [value = entries[0][0]] = this.chosen.get(option) ?? shown.found[option] ?? [];
      const control = select(option, entries, value, (name) => this.choose(option, name === "" ? undefined : [name]));
      control.required = entries[0] === UNCHOSEN;
      return field(label, control);
    };
    const decimal = (): HTMLElement => one("Decimal mark", "decimal", DECIMAL_MARKS);
    if (role === "preferences") return [one("The numbers are", "matrix", MATRIX_KINDS), decimal()];
    // Where no column was recognised, "none" must be the user's own choice.
    const ask = (isOpen: boolean): Entry[] => (isOpen ? [UNCHOSEN] : []);
    if (role === "places") {
      const isOpen = shown.found.capacityColumn.length === 0 && columns.length > 1;
      return [
        one("Place id column", "placeIdColumn", [UNCHOSEN, ...columns]),
        one("Capacity column", "capacityColumn", [...ask(isOpen), NONE, ...columns]),
        !hasMatrix && decimal(),
      ];
    }
    const always = [
      one("Id column", "idColumn", [UNCHOSEN, ...columns]),
      one("Group column", "groupColumn", [UNCHOSEN, ...columns]),
      one("Count column", "countColumn", [[NONE[0], "None: one per row"], ...columns]),
    ];
    if (hasMatrix) return always;
    const ranked = this.chosen.get("choiceColumns") ?? shown.found.choiceColumns;
    const none: Entry = [NONE[0], ranked.length > 0 ? "None: ranked choices" : "None: any place"];
    return [
      ...always,
      one("Eligible column", "eligibleColumn", [...ask(ranked.length === 0), none, ...columns]),
      ...(this.eligibleColumn(shown) ? [] : this.choiceFields(ranked, columns)),
    ];
  }

  private eligibleColumn(people: TablePreview | undefined): string | undefined {
    const [column] = this.chosen.get("eligibleColumn") ?? people?.found.eligibleColumn ?? [];
    return column === NONE[0] ? undefined : column;
  }

  /** One field per ranked choice, and one more to add the next. */
  private choiceFields(ranked: string[], columns: Entry[]): Child[] {
    return [...ranked, ""].map((value, index) => {
      const choose = (name: string): void =>
        this.choose("choiceColumns", ranked.toSpliced(index, 1, ...(name === "" ? [] : [name])));
      return field(`${choiceName(index)} column`, select(`choice-${index}`, [["", "None"], ...columns], value, choose));
    });
  }

  private choose(option: Option, values: string[] | undefined): void {
    if (values) this.chosen.set(option, values);
    else this.chosen.delete(option);
    if (option === "eligibleColumn" && values?.[0] !== NONE[0]) this.chosen.delete("choiceColumns");
    this.hooks.redraw();
  }
}
