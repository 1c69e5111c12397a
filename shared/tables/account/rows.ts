/** The rows of a table that were skipped, or were read though they may not be meant. */
import { groupBy } from "../../names/keys.js";
import { quote, someOf } from "../../names/quote.js";
import { optionName } from "../options.js";
import type { Row } from "../sheet.js";
import { labelOf } from "../table/notes.js";
import type { Table } from "../table/table.js";

const describe = ({ number, cells }: Row): string =>
  `row ${number} (${quote(cells.filter((cell) => cell !== "").join(", "))})`;

export function accountForRows({ sheet, report, above, body, extraHeaderRows }: Table): void {
  const skipped = [
    ...above.map((row) => ({ row, as: "a title" })),
    ...extraHeaderRows.map((row) => ({ row, as: "part of the header" })),
    ...body.skipped,
  ];
  for (const [as, same] of groupBy(skipped, (skip) => skip.as)) {
    const fix = as === "a total" || as === "a note" ? `; if that is wrong, set ${optionName("footer")} to keep` : "";
    report.notice(
      "skipped_rows",
      sheet.source,
      `taken as ${as}, and not as data: ${someOf(same, ({ row }) => describe(row))}${fix}`,
    );
  }
  const hidden = sheet.hiddenRows ?? [];
  const message = `rows that are hidden or filtered out were read like the others: ${someOf(hidden, String)}`;
  if (hidden.length > 0) report.notice("hidden_rows", sheet.source, message);
}

/** Rows that may only name the part of the list below them. */
export function noteHeadings(table: Table): void {
  const { rows, sheet } = table;
  const isLone = (row: Row): boolean =>
    row.cells.findIndex((cell) => cell !== "") === row.cells.findLastIndex((cell) => cell !== "");
  const lone = rows.filter((row, index) => index + 1 < rows.length && isLone(row) && !isLone(rows[index + 1]));
  const merged = new Set(sheet.merges?.flatMap(({ top, left, right }) => (right > left ? [top] : [])));
  const isSeries = lone.length > 1 && lone[0] === rows[0] && lone.length * 2 < rows.length;
  const headings = lone.filter(
    (row) => (isSeries || merged.has(row.number) || labelOf(row).endsWith(":")) && !table.isMentioned(labelOf(row)),
  );
  const message = `these rows were read as places with no limits, but nobody names them and they may be headings: ${someOf(headings, describe)}`;
  if (headings.length > 0) table.report.notice("doubtful_place", sheet.source, message);
}

/** A total or a note that is taken for a place has room for everyone, so it is refused where that is likely. */
export function suspectLastPlace(table: Table, idColumn: number): void {
  const { doubt } = table.body;
  if (!doubt) return;
  const cause = doubt.as === "a total" ? "a row of totals" : "a note";
  const option = optionName("footer");
  if (doubt.isLikely) {
    const fix = `set ${option} to skip, or to keep if it is a place`;
    table.fault(doubt.row, idColumn, `looks like ${cause}: ${fix}`, doubt.row.cells[idColumn]);
  } else {
    const message = `${describe(doubt.row)} was read as a place, but nobody names it and it may be ${cause}; if so, set ${option} to skip`;
    table.report.notice("doubtful_place", table.sheet.source, message);
  }
}
