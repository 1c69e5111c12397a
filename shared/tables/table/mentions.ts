import { headerKey } from "../../names/keys.js";
import type { Row, SheetCell } from "../sheet.js";

/** Whether another table uses a name. */
export type IsMentioned = (name: string) => boolean;

interface Searchable {
  headers: string[];
  rows: Row[];
  sample: (column: number) => SheetCell[];
}

/** Whether some tables seem to use a name: in a sample of their cells, alone or in a list, or as part of a header. */
export function mentionedIn<Table extends Searchable>(
  tables: Table[],
  isCounted = (_table: Table, _column: number): boolean => true,
): IsMentioned {
  let keys: Set<string> | undefined;
  const gather = (table: Table): string[] => {
    const columns = [...table.headers.keys()].filter((column) => isCounted(table, column));
    const cells = new Set(columns.flatMap((column) => table.sample(column).map(String)));
    const parts = [...cells, ...table.headers].flatMap((text) => [
      text,
      ...text.split(/[|;\n]/),
      ...text.split(/[|;,\n[\]>]|\s[-–]\s|:\s/),
    ]);
    return parts.map(headerKey);
  };
  return (name) => {
    keys ??= new Set(tables.flatMap(gather));
    return name !== "" && keys.has(headerKey(name));
  };
}

/** As `mentionedIn`, but it also looks in every cell. For the few names on which a row's fate hangs. */
export function mentionedAnywhereIn(tables: Searchable[]): IsMentioned {
  const isSampled = mentionedIn(tables);
  return (name) => isSampled(name) || tables.some(({ rows }) => rows.some(({ cells }) => cells.includes(name)));
}
