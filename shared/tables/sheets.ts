/** From files to the table of each role, choosing among a workbook's sheets. */
import { nameKey } from "../names/keys.js";
import { quote } from "../names/quote.js";
import { asBuffer } from "../unicode.js";
import { openBook } from "./formats/open.js";
import { isNamed, NONE, optionName } from "./options.js";
import { peopleHeaders } from "./people/columns.js";
import { placeHeaders } from "./places/columns.js";
import { isWeakName } from "./places/places.js";
import { CLEAR, glanceAt, likeliestRole, roleScores, SURE, statesChoices } from "./roles.js";
import {
  type Book,
  filledColumns,
  ROLES,
  type Role,
  refusal,
  type Sheet,
  type SheetCell,
  type TableFiles,
} from "./sheet.js";
import { findHeader } from "./table/header.js";
import { mentionedAnywhereIn, mentionedIn } from "./table/mentions.js";
import { type Setting, Table } from "./table/table.js";

export type Books = Partial<Record<Role, Book>>;

/** A role has a book but no table where no sheet could be picked for it. */
export interface Tables extends Partial<Record<Role, Table>> {
  books: Books;
}

/** A workbook that is given for several roles is opened once. */
export async function openBooks(files: TableFiles, { options, report }: Setting): Promise<Books> {
  const books: Books = {};
  for (const role of ROLES) {
    const file = files[role];
    if (!file) continue;
    const same = ROLES.find(
      (other) => books[other]?.file === file.name && asBuffer(file.bytes).equals(files[other]?.bytes ?? Buffer.of()),
    );
    books[role] = same ? books[same] : await openBook(file, options.encoding, report);
  }
  return books;
}

/** A role without a file of its own is looked for among the sheets of the people's workbook. */
export function findTables(given: Books, setting: Setting): Tables {
  const { options } = setting;
  const books = { ...given };
  const sheets: Partial<Record<Role, Sheet>> = {};
  for (const role of ROLES) {
    const taken = Object.values(sheets);
    const own = given[role];
    const name = options[`${role}Sheet`];
    if (own) sheets[role] = pickSheet(own, role, taken, setting);
    else if (given.people && name !== NONE) {
      sheets[role] = name ? sheetNamed(given.people, name) : findBeside(given.people, role, sheets, setting);
      if (sheets[role]) books[role] = given.people;
    }
  }
  return { books, ...tablesOf(sheets, setting) };
}

/** Each table is told what those before it mention, so that it takes no such row for a note. */
function tablesOf(sheets: Partial<Record<Role, Sheet>>, setting: Setting): Omit<Tables, "books"> {
  const { options } = setting;
  const people = sheets.people && new Table(sheets.people, peopleHeaders(options), setting);
  const isPerson = mentionedAnywhereIn(people ? [people] : []);
  const layoutHeaders = [options.choiceColumns?.split("|"), options.placeColumn, options.rankColumn]
    .flat()
    .filter(isNamed);
  let preferences =
    sheets.preferences &&
    new Table(sheets.preferences, [...peopleHeaders(options), ...layoutHeaders], setting, isPerson);
  const isPlace = mentionedAnywhereIn([people, preferences].filter((table) => table !== undefined));
  const places = sheets.places && new Table(sheets.places, placeHeaders(options), setting, isPlace);
  if (preferences && places) {
    // The header of a matrix is the row of places, if a title that is nearly as wide was taken for it.
    const ids = places.rows.flatMap(({ cells }) => cells.slice(0, 2).map(String));
    const { row, recognised } = findHeader(preferences.sheet.rows, ids);
    const width = filledColumns(row).length;
    const isMatrix = recognised > 0 && recognised >= width - 1 && width > filledColumns(preferences.header).length;
    if (isMatrix && row.number > preferences.header.number && !statesChoices(preferences)) {
      preferences = new Table(preferences.sheet, ids, setting, isPerson);
    }
  }
  return { people, places, preferences };
}

function called(sheets: Sheet[], name: string): Sheet | undefined {
  return sheets.find((sheet) => sheet.name !== undefined && nameKey(sheet.name) === nameKey(name));
}

function sheetNamed({ file, sheets }: Book, name: string): Sheet {
  const sheet = called(sheets, name);
  if (!sheet) throw refusal(file, `has no sheet named ${quote(name)}`);
  return sheet;
}

/** The sheet that the options name, or the only one, or one named after the role, or the only one that fits it. */
function pickSheet(book: Book, role: Role, taken: Sheet[], { options }: Setting): Sheet | undefined {
  const given = options[`${role}Sheet`];
  if (given) return sheetNamed(book, given);
  if (book.sheets.length === 1) return book.sheets[0];
  const free = book.sheets.filter((sheet) => !taken.includes(sheet));
  const expected = { people: peopleHeaders(options), places: placeHeaders(options), preferences: [] }[role];
  const byHeaders = free.filter(({ rows }) => findHeader(rows, expected).recognised > 1);
  const sure = called(free, role) ?? (byHeaders.length === 1 ? byHeaders[0] : undefined);
  if (sure) return sure;
  const glances = book.sheets.map((sheet) => glanceAt(sheet, options));
  const fitting = glances
    .filter(({ sheet, rows }) => free.includes(sheet) && rows.length > 0)
    .map((table) => ({
      table,
      scores: roleScores(
        table,
        glances.filter((other) => other !== table),
      ),
    }))
    .filter(({ scores }) => likeliestRole(scores) === role);
  const clear = fitting.filter(({ scores }) => scores[role] >= CLEAR);
  const [only, ...more] = clear.length > 0 ? clear : fitting;
  return more.length === 0 ? only?.table.sheet : undefined;
}

/** The sheet beside the people's that is named after the role, or else the only one that clearly holds it. */
function findBeside(
  book: Book,
  role: Role,
  found: Partial<Record<Role, Sheet>>,
  { options, report }: Setting,
): Sheet | undefined {
  const free = book.sheets.filter((sheet) => !Object.values(found).includes(sheet));
  if (free.length === 0 || book.sheets.length === 1) return undefined;
  const named = called(free, role);
  if (named || !found.people) return named;
  const candidates = free.filter((sheet) => !ROLES.some((other) => called([sheet], other)));
  if (candidates.length === 0) return undefined;
  const people = glanceAt(found.people, options);
  const hasChoices = statesChoices(people);
  const isMentioned = mentionedIn([people]);
  const isListed = mentionedIn(found.places ? [glanceAt(found.places, options)] : []);
  const belongs = (table: Table): boolean => {
    const isChosen = (cell: SheetCell): boolean => isMentioned(String(cell));
    // People may choose only a few of a long list.
    const isShared = (column: number): boolean =>
      table.share(column, isChosen) >= 0.5 ||
      table.sample(column).filter((cell) => !isWeakName(cell) && isChosen(cell)).length > 1;
    const isLinked = table.unused().some((column) => table.variety(column) > 0.3 && isShared(column));
    if (role === "places") return isLinked || !hasChoices;
    return (
      isLinked &&
      !hasChoices &&
      (statesChoices(table) || options.matrix !== undefined || table.headers.slice(1).some(isListed))
    );
  };
  const fitting = candidates
    .map((sheet) => glanceAt(sheet, options))
    .filter((table) => {
      const scores = roleScores(table, [people]);
      return (
        (role === "places" ? scores.places >= SURE : scores.preferences >= CLEAR && scores.places < SURE) &&
        belongs(table)
      );
    });
  if (fitting.length !== 1) return undefined;
  const { sheet } = fitting[0];
  const message = `was read as the table of ${role}; if that is wrong, set ${optionName(`${role}Sheet`)} to another sheet or to ${NONE}`;
  report.notice("assumed_sheet", sheet.source, message);
  return sheet;
}
