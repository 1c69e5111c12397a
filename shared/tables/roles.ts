/** Which role a sheet is likely to have, by what it holds. Its name only breaks a tie. */
import { ELIGIBLE_HEADERS } from "./layouts/eligible-list.js";
import { rankedHeaders } from "./layouts/rank-columns.js";
import { scoreKind } from "./layouts/scores.js";
import { isNamed, type TableOptions } from "./options.js";
import { holdsEmails, peopleHeaders } from "./people/columns.js";
import { isAmount, placeHeaders, sizeIn } from "./places/columns.js";
import { Report } from "./report.js";
import { type Book, ROLES, type Role, type Sheet } from "./sheet.js";
import { mentionedIn } from "./table/mentions.js";
import { Table } from "./table/table.js";
import { GROUP, mentions, NAME, PERSON, PLACE, type Words, wordsOf } from "./words/vocabulary.js";

export type RoleScores = Record<Role, number>;

type Sign =
  | "groups"
  | "sizes"
  | "choices"
  | "matrix"
  | "oneNumber"
  | "startsWithPerson"
  | "startsWithPlace"
  | "isChosen"
  | "sharesPeople";

/** The score of a sheet that has the mark of a role, such as groups or a matrix of numbers; and of one with capacities. */
export const CLEAR = 3;
export const SURE = 4.5;
const OTHERS_COMPARED = 10;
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

/** Whether a table has columns that are called choices, by their headers or by an option. */
export function statesChoices(table: Table): boolean {
  const { eligibleColumn, rankingColumn, choiceColumns, placeColumn } = table.options;
  const names = [...ELIGIBLE_HEADERS, eligibleColumn, rankingColumn, choiceColumns?.split("|")[0], placeColumn];
  return names.some((name) => hasColumn(table, name)) || rankedHeaders(table).some(({ kind }) => kind === "stated");
}

function hasColumn(table: Table, name: string | undefined): boolean {
  return isNamed(name) && table.hasColumn(name);
}

/** The signs of each role in a table. `others` are tables that come with it. */
function signsIn(table: Table, others: Table[]): Record<Sign, boolean> {
  const { headers, options } = table;
  const columns = table.unused();
  const [first = 0, ...rest] = columns;
  const isCalled = (column: number, list: Words): boolean =>
    wordsOf(headers[column] ?? "").length <= 2 && mentions(headers[column] ?? "", list);
  const keys = columns.filter((column) => table.variety(column) > 0.8 && scoreKind(table, column) === undefined);
  const hasKeysIn = (isCounted: typeof namesPeople): boolean => {
    const isMentioned = mentionedIn(others.slice(0, OTHERS_COMPARED), isCounted);
    return keys.some((column) => table.holds(column, (cell) => isMentioned(String(cell))));
  };
  const scored = rest.filter((column) => scoreKind(table, column) !== undefined).length;
  return {
    groups: hasColumn(table, options.groupColumn) || rest.some((at) => isCalled(at, GROUP) && table.variety(at) < 1),
    sizes:
      hasColumn(table, options.capacityColumn) || rest.some((at) => sizeIn(headers[at]) && table.holds(at, isAmount)),
    choices: statesChoices(table),
    matrix: scored > 1 && scored >= rest.length / 2,
    oneNumber: rest.length === 1 && scored === 1,
    startsWithPerson: isCalled(first, PERSON),
    startsWithPlace: isCalled(first, PLACE) && !isCalled(first, PERSON),
    isChosen: hasKeysIn((other, column) => !namesPeople(other, column)),
    sharesPeople: hasKeysIn(namesPeople),
  };
}

function namesPeople(table: Table, column: number): boolean {
  const header = table.headers[column];
  const isCalledSo = [PERSON, NAME].some((list) => mentions(header, list)) && !mentions(header, PLACE);
  return column === 0 || isCalledSo || holdsEmails(table, column);
}

export function roleScores(table: Table, others: Table[]): RoleScores {
  const has = signsIn(table, others);
  const score = (role: Role, ...signs: [isShown: boolean, points: number][]): number => {
    const hint = NAME_HINTS[role].test(table.sheet.name ?? table.sheet.source) ? 0.25 : 0;
    return signs.reduce((sum, [isShown, points]) => sum + (isShown ? points : 0), hint);
  };
  return {
    people: score("people", [true, 1], [has.groups, CLEAR], [has.choices, 2], [has.startsWithPerson, 0.5]),
    places: score(
      "places",
      [has.sizes && !has.choices, SURE],
      [has.isChosen, 2],
      [has.startsWithPlace, 1.5],
      [has.oneNumber, 1.5],
    ),
    preferences: has.groups
      ? 0
      : score(
          "preferences",
          [has.matrix, CLEAR],
          [has.choices, CLEAR - 0.25],
          [has.sharesPeople && !has.isChosen, 0.5],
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
    // Preferences are somebody's: without a table of people, they are that table.
    const isOrphaned = roles.includes("people") && free.includes("preferences") && !roles.includes("preferences");
    if (index === books.length) return { score: isOrphaned ? -Infinity : 0, roles: [] };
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
