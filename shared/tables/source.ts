import { quote } from "../names/quote.js";
import type { Layout } from "./layouts/layout.js";
import { NONE, optionName } from "./options.js";
import type { Plan } from "./recognise.js";
import type { Table } from "./table/table.js";

export interface Source {
  table: Table;
  layout: Layout;
}

/** The one layout that says where people may go. With none, everyone may go to every place. */
export function onlySource({ searched, preferences, registry }: Plan, people: Table): Source | undefined {
  const sources = searched.flatMap(({ table, layouts }) => layouts.map((layout) => ({ table, layout })));
  const refuse = (table: Table, message: string): never => {
    table.fault(table.header, undefined, message);
    throw table.report.error();
  };
  if (preferences && searched[0].layouts.length === 0) {
    const ways = `one column per place, or columns named in ${optionName("choiceColumns")} or ${optionName("rankingColumn")}`;
    refuse(preferences, preferences.lacking(`expected a column of ids, then ${ways}`));
  }
  if (sources.length > 1) {
    const own = sources.filter(({ table }) => table !== preferences);
    const [{ table }] = own.length > 0 ? own : sources;
    const about = sources.map((source) => (source.table === table ? source.layout.about : "a table of preferences"));
    const options = (own.length > 0 ? own : sources).map(({ layout }) => optionName(layout.option)).join(" or ");
    const [eligible] = people.usedAs("eligibleColumn").map((column) => quote(people.label(column)));
    const pins = eligible
      ? `; if ${eligible} pins people beside their choices, set ${optionName("pinColumn")} to it`
      : "";
    refuse(
      table,
      `${about.join(" and ")} each say where people may go: keep one, by setting ${options} to ${NONE}${pins}`,
    );
  }
  if (sources.length === 0 && !registry.isListed) {
    const options = (["choiceColumns", "rankingColumn", "placeColumns"] as const).map(optionName).join(", ");
    const fix = `give a table of places or of preferences, ask for ${optionName("teams")}, or set one of ${options} and ${optionName("eligibleColumn")}`;
    refuse(people, people.lacking(`nothing says where people may go: ${fix}`));
  }
  return sources[0];
}
