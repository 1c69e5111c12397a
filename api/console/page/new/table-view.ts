/** A table's first rows, and the fields that say which sheet and column holds what. */
import type { Option } from "../../../../shared/tables/options.js";
import type { Preview, TablePreview } from "../../../../shared/tables/preview-schema.js";
import type { Role } from "../../../../shared/tables/sheet.js";
import { choiceName } from "../../../../shared/wording/choices.js";
import { plural } from "../../../../shared/wording/numbers.js";
import { box, type Child, field, h, note, select, table } from "../dom.js";
import { type Entry, LAYOUTS, type Mapping, NONE, UNCHOSEN } from "./mapping.js";
import { type Files, ROLES } from "./roles.js";
import { rulesView } from "./rules-view.js";

const NO_COLUMN: Entry = [NONE, "None"];
const MATRIX_KINDS: Entry[] = [
  UNCHOSEN,
  ["ratings", "Ratings (high is best)"],
  ["costs", "Ranks or costs (low is best)"],
];

interface View {
  mapping: Mapping;
  role: Role;
  shown: TablePreview;
  columns: Entry[];
  /** A field that offers the table's columns, after the entries given. */
  column: (label: string, option: Option, ...first: Entry[]) => HTMLElement;
}

export function tableView(mapping: Mapping, role: Role, preview: Preview, files: Files): Child[] {
  const shown = preview[role];
  if (!shown) return [];
  const sheets = box("fields", ...(files[role] ? sheetFields(mapping, role, preview, files) : []));
  if (shown.headers.length === 0) return [sheets];
  const columns = shown.headers.map(
    (header, index): Entry => [header || `column ${index + 1}`, header || `Column ${index + 1}`],
  );
  const column: View["column"] = (label, option, ...first) =>
    mapping.field(label, option, [...first, ...columns], shown.found[option]);
  const view = { mapping, role, shown, columns, column };
  const saysWhere = role === (preview.preferences ? "preferences" : "people");
  const sample = table("sample", shown.headers, shown.rows);
  return [
    sheets,
    h("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: `The first rows of ${role}` }, sample),
    note(`${plural(shown.rowCount, "row")} in all.`),
    box(
      "fields",
      ...(role === "people" ? peopleFields(view) : role === "places" ? placeFields(view) : []),
      ...(saysWhere ? layoutFields(view, preview.issues) : []),
    ),
    role === "people" && rulesView(mapping, columns, shown.found.groupColumn),
    ignoreField(view, saysWhere),
  ];
}

function sheetFields(mapping: Mapping, role: Role, preview: Preview, files: Files): Child[] {
  const sheets = (preview[role]?.sheets ?? []).map((name): Entry => [name, name]);
  if (sheets.length < 2) return [];
  const held = ROLES.filter((other) => other === role || (role === "people" && !files[other]));
  return held.map((other) => {
    const option = `${other}Sheet` as const;
    const choose = (name: string): void => {
      mapping.forget(other);
      mapping.choose(option, name === "" ? undefined : [name]);
    };
    const blanks: Entry[] = other === role ? [UNCHOSEN] : [["", "Not found"], NO_COLUMN];
    const value = preview[other]?.sheet ?? mapping.get(option)?.[0] ?? "";
    return field(`Sheet of ${other}`, select(option, [...blanks, ...sheets], value, choose));
  });
}

function peopleFields({ mapping, shown, columns, column }: View): Child[] {
  const unasked: Entry = mapping.get("balance")?.length ? ["", "Not set"] : UNCHOSEN;
  const idLabel = (index: number): string => (index === 0 ? "Id column" : "More of the id");
  return [
    ...mapping.listFields(idLabel, "idColumn", columns, shown.found.idColumn),
    column("Group column", "groupColumn", unasked, [NONE, "None: no groups"]),
    column("Count column", "countColumn", [NONE, "None: one per row"]),
  ];
}

function placeFields({ shown, columns, column }: View): Child[] {
  // Where no column was recognised, "none" must be the user's own choice.
  const ask = shown.found.capacityColumn.length === 0 && columns.length > 1 ? [UNCHOSEN] : [];
  return [
    column("Place id column", "placeIdColumn", UNCHOSEN),
    column("Capacity column", "capacityColumn", ...ask, NO_COLUMN),
    column("Min size column", "minSizeColumn", NO_COLUMN),
  ];
}

/** The fields of the layout that was found, or where none was, of all that a table may have. */
function layoutFields(view: View, issues: Preview["issues"]): Child[] {
  const { mapping, shown, columns, column, role } = view;
  const has = (option: Option): boolean => shown.found[option].length > 0;
  const isAsked = (option: Option, flag: string): boolean =>
    mapping.get(option) !== undefined || issues.some(({ message }) => message.includes(`(${flag})`));
  const isOpen = !LAYOUTS.some(has);
  // A column that the server finds by itself has to be ruled out in so many words.
  const without = (option: Option, text: string): Entry => [has(option) || mapping.get(option) ? NONE : "", text];
  const isListed = !has("placeColumns") && !has("placeColumn");
  const anywhere: Entry = [NONE, has("choiceColumns") ? "None: ranked choices" : "None: any place"];
  return [
    (isOpen || has("placeColumns") || isAsked("placeColumns", "--place-columns")) && patternField(view),
    isListed && role === "people" && column("Eligible column", "eligibleColumn", ["", "Not set"], anywhere),
    (isOpen || has("rankingColumn") || has("eligibleColumn")) &&
      column("Ranking column", "rankingColumn", without("rankingColumn", "None")),
    ...(isOpen || has("choiceColumns")
      ? mapping.listFields(
          (index) => `${choiceName(index)} column`,
          "choiceColumns",
          columns,
          shown.found.choiceColumns,
        )
      : []),
    (isOpen || has("placeColumn")) &&
      column("Place column", "placeColumn", without("placeColumn", "None: one row per person")),
    has("placeColumn") && column("Rank column", "rankColumn", UNCHOSEN, NO_COLUMN),
    isAsked("matrix", "--matrix") && mapping.field("The numbers are", "matrix", MATRIX_KINDS),
  ];
}

function patternField({ mapping, shown }: View): HTMLElement {
  const found = shown.found.placeColumns.length;
  const [value = ""] = mapping.get("placeColumns") ?? [];
  const input = h("input", {
    id: "placeColumns",
    value,
    placeholder: found > 0 ? `${plural(found, "column")} found` : "",
  });
  input.onchange = () => mapping.choose("placeColumns", input.value.trim() === "" ? undefined : [input.value]);
  return field("Columns per place", input, note("Their header, with * for the place; or none."));
}

/** With a table of preferences, the people's own choices can be ignored too. */
function ignoreField({ mapping, role, shown }: View, saysWhere: boolean): Child {
  const overruled =
    role === "people" && !saysWhere
      ? (["eligibleColumn", "rankingColumn", "choiceColumns", "placeColumns"] as const)
      : [];
  const ticks = [...overruled.flatMap((option) => shown.found[option]), ...shown.spare].map((name, index) => {
    const tick = h("input", {
      type: "checkbox",
      id: `ignore-${role}-${index}`,
      checked: mapping.isIgnored(role, name),
    });
    tick.onchange = () => mapping.ignore(role, name, tick.checked);
    return h("label", {}, tick, ` ${name}`);
  });
  return ticks.length > 0 && h("fieldset", { className: "ticks" }, h("legend", {}, "Columns to ignore"), ...ticks);
}
