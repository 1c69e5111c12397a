/** Columns of ids, for people and places alike. */
import { headerKey } from "../../names/keys.js";
import { type Words, wordsOf } from "../words/vocabulary.js";
import type { Table } from "./table.js";

const NOT_AN_ID = /(aid|valid|grid|brid|void|liquid|rapid|solid|bid|kid)$/;

/** `id`, `student id`, and so on. */
export function idHeaders(nouns: string[]): string[] {
  return ["id", ...nouns.map((noun) => `${noun} id`)];
}

/**
 * A first column such as `EmployeeID` or `netid` is a better id than a `name`. One such as `Paid` is none. Nor is one
 * whose values repeat, if it is the id of one of `others` or the table has an id of one of its `own` as well.
 */
export function leadingId(table: Table, own: string[], others: Words): string[] {
  const header = table.headers.find((title) => title !== "") ?? "";
  const said = wordsOf(header);
  const isId = said.at(-1) === "id" || (headerKey(header).endsWith("id") && !NOT_AN_ID.test(headerKey(header)));
  const column = table.headers.indexOf(header);
  const hasRival = idHeaders(own).some((name) => table.columnsNamed(name).some((other) => other !== column));
  const isOthers =
    !own.includes(said[0]) && (hasRival || said.some((word) => others.has(word))) && table.variety(column) < 1;
  return isId && !isOthers ? ["id", header] : [];
}
