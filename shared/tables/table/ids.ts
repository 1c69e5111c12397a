/** Columns of ids, for people and places alike. */
import { headerKey } from "../../names/keys.js";
import { type Words, wordsOf } from "../words/vocabulary.js";
import type { Table } from "./table.js";

const NOT_AN_ID = /(aid|valid|grid|brid|void|liquid|rapid|solid|bid|kid)$/;

/** `id`, `student id`, and so on. */
export function idHeaders(nouns: Iterable<string>): string[] {
  return ["id", ...[...nouns].map((noun) => `${noun} id`)];
}

/**
 * A first column such as `EmployeeID` or `netid` is a better id than a `name`. One such as `Paid` is none, and nor is
 * the id of something else, which `others` name.
 */
export function leadingId(table: Table, others: Words): string[] {
  const header = table.headers.find((title) => title !== "") ?? "";
  const said = wordsOf(header);
  const isId = said.at(-1) === "id" || (headerKey(header).endsWith("id") && !NOT_AN_ID.test(headerKey(header)));
  const isOthers = said.some((word) => others.has(word)) && table.variety(table.headers.indexOf(header)) < 1;
  return isId && !isOthers ? ["id", header] : [];
}
