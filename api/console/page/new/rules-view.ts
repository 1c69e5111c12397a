/** The fields that make columns of the people's table into rules: balance, nobody alone, together, apart and friends. */
import { box, field, h, note, select } from "../dom.js";
import { RULE_LABELS, RULE_OPTIONS, type RuleOption } from "../rule-labels.js";
import { type Entry, type Mapping, UNSET } from "./mapping.js";

/** The groups have their own measure, so their column is not offered for balance. */
export function rulesView(mapping: Mapping, columns: Entry[], groups: string[]): HTMLElement {
  const balanced = columns
    .filter(([name]) => !groups.includes(name) || mapping.get("balance")?.includes(name))
    .flatMap(([name, text]): Entry[] => [
      [name, text],
      [`${name}:mean`, `${text}: its mean`],
    ]);
  const fieldsOf = (option: RuleOption): HTMLElement[] => {
    if (option === "notAlone") return notAloneFields(mapping, columns);
    const labelOf = (index: number): string => RULE_LABELS[option] + (index === 0 ? "" : ` (${index + 1})`);
    return mapping.listFields(labelOf, option, option === "balance" ? balanced : columns);
  };
  return h(
    "fieldset",
    { className: "rules" },
    h("legend", {}, "Balance and ties"),
    box("fields", ...RULE_OPTIONS.flatMap(fieldsOf)),
  );
}

/** The rule is sent once it has both a column and a value. */
function notAloneFields(mapping: Mapping, columns: Entry[]): HTMLElement[] {
  const [rule = ""] = mapping.get("notAlone") ?? [];
  const [name = ""] = columns.find(([own]) => rule.startsWith(`${own}=`)) ?? [];
  const choose = (): void => {
    const value = input.value.trim();
    const chosen = column.value && value ? `${column.value}=${value}` : "";
    input.disabled = column.value === "";
    if (chosen !== rule) mapping.choose("notAlone", chosen ? [chosen] : undefined);
  };
  const column = select("notAlone", [UNSET, ...columns], name, choose);
  const value = rule.slice(name.length + 1);
  const input = h("input", { id: "notAloneValue", value, required: true, disabled: name === "", onchange: choose });
  return [field(RULE_LABELS.notAlone, column), field("Who is not to be alone", input, note("A value, such as F."))];
}
