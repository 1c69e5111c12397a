/** Which role a sheet is likely to have, by what it holds. Its name only breaks a tie. */
import { ELIGIBLE_HEADERS } from "./layouts/eligible-list.js";
import { rankedHeaders } from "./layouts/rank-columns.js";
import { scoreKind } from "./layouts/scores.js";
import type { TableOptions } from "./options.js";
import { holdsEmails, peopleHeaders } from "./people/columns.js";
import { isAmount, placeHeaders, sizeIn } from "./places/columns.js";
import { Report } from "./report.js";
import { type Book, ROLES, type Role, type Sheet } from "./sheet.js";
import { mentionedIn } from "./table/mentions.js";
import { Table } from "./table/table.js";
import { GROUP, mentions, NAME, PERSON, PLACE, type Words, wordsOf } from "./words/vocabulary.js";

export type RoleScores = Record<Role, number>;

/** The score of a sheet that has the mark of a role: groups, capacities, or a matrix of numbers. */
export const CLEAR = 3;
const NAME_HINTS: Record<Role, RegExp> = {
  people: /people|person|pupil|student|applicant|staff|roster/i,
  places: /place|capacit|school|project|centre|center|ward|room|team/i,
  preferences: /pref|rating|matrix|cost|distance|choice|response/i,
};

/** A sheet as a table of no role, to look at. */
export function glanceAt(sheet: Sheet, options: TableOptions): Table {
  const ownPlaceHeaders = placeHeaders(options).filter(
    (header) => sizeIn(header) !== undefined || header === options.capacityColumn,
  );
  return new Table(sheet, [...peopleHeaders(options), ...ownPlaceHeaders], { options, report: new Report() });
}

export function statesChoices(table: Table): boolean {
  const hasList = ELIGIBLE_HEADERS.some((header) => table.columnsNamed(header).length > 0);
  return (
    hasList || rankedHeaders(table).some(({ kind }) => kind === "stated") || table.usedAs("choiceColumns").length > 0
  );
}

/** `others` are the tables that come with it. */
export function roleScores(table: Table, others: Table[]): RoleScores {
  const { groupColumn, capacityColumn } = table.options;
  const [first = 0, ...rest] = table.unused();
  const isCalled = (column: number, list: Words): boolean =>
    wordsOf(table.headers[column] ?? "").length <= 2 && mentions(table.headers[column] ?? "", list);
  const isNamed = (name: string | undefined): boolean => name !== undefined && table.columnsNamed(name).length > 0;
  const hasSizes =
    isNamed(capacityColumn) || rest.some((column) => sizeIn(table.headers[column]) && table.holds(column, isAmount));
  const hasGroups = isNamed(groupColumn) || rest.some((column) => table.variety(column) < 1 && isCalled(column, GROUP));
  const scored = rest.filter((column) => scoreKind(table, column) !== undefined).length;
  const isKeyOf = (isMentioned: (name: string) => boolean, columns: number[]): boolean =>
    columns.some(
      (column) =>
        table.variety(column) > 0.8 &&
        scoreKind(table, column) === undefined &&
        table.holds(column, (cell) => isMentioned(String(cell))),
    );
  const namesPeople = (other: Table, column: number): boolean =>
    column === other.unused()[0] ||
    holdsEmails(other, column) ||
    [PERSON, NAME].some((list) => mentions(other.headers[column], list) && !mentions(other.headers[column], PLACE));
  const isChosen = isKeyOf(
    mentionedIn(others, (other, column) => !namesPeople(other, column)),
    [first, ...rest],
  );
  const sharesPeople = isKeyOf(mentionedIn(others, namesPeople), [first, ...rest]);
  const hasChoices = statesChoices(table);

  const points = (...signs: [isShown: unknown, points: number][]): number =>
    signs.reduce((sum, [isShown, worth]) => sum + (isShown ? worth : 0), 0);
  const hint = (role: Role): [boolean, number] => [NAME_HINTS[role].test(table.sheet.name ?? table.sheet.source), 0.25];
  return {
    people: points([true, 1], [hasGroups, CLEAR], [hasChoices, 2], [isCalled(first, PERSON), 0.5], hint("people")),
    places: points(
      [hasSizes && !hasChoices, CLEAR + 1.5],
      [isCalled(first, PLACE) && !isCalled(first, PERSON), 1.5],
      [isChosen, 2],
      [rest.length === 1 && scored === 1, 1.5],
      hint("places"),
    ),
    preferences: points(
      [!hasGroups && scored > 1 && scored >= rest.length / 2, CLEAR],
      [!hasGroups && hasChoices, 2.5],
      [sharesPeople && !isChosen, 0.5],
      hint("preferences"),
    ),
  };
}

export function likeliestRole(scores: RoleScores): Role {
  return ROLES.reduce((best, role) => (scores[role] > scores[best] ? role : best));
}

/** Gives each book one of the free roles, so that all fit best together. `settled` are the books that have one. */
export function assignRoles(books: Book[], free: Role[], settled: Book[], options: TableOptions): Role[] {
  const glances = [...books, ...settled].map(({ sheets }) => sheets.map((sheet) => glanceAt(sheet, options)));
  const scores = books.map((_, index) => {
    const others = glances.flat().filter((table) => !glances[index].includes(table));
    const each = glances[index].map((table) => roleScores(table, others));
    // A workbook that has the people on one sheet may have the other tables too.
    const people = each.filter((sheet) => likeliestRole(sheet) === "people" && sheet.people > CLEAR);
    return (role: Role): number => Math.max(...(people.length > 0 ? people : each).map((sheet) => sheet[role]));
  });
  const best = (index: number, roles: Role[]): { score: number; roles: Role[] } => {
    if (index === books.length) return { score: 0, roles: [] };
    const ways = roles.map((role) => {
      const rest = best(
        index + 1,
        roles.filter((other) => other !== role),
      );
      return { score: scores[index](role) + rest.score, roles: [role, ...rest.roles] };
    });
    return ways.reduce((a, b) => (b.score > a.score ? b : a));
  };
  return best(0, free).roles;
}
