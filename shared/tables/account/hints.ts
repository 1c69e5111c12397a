/** Columns that take effect only when an option names them, and the headers that give them away. */
import { quote } from "../../names/quote.js";
import { MAY_REPEAT, type Option, optionName } from "../options.js";
import type { Places } from "../places/places.js";
import { isNumber } from "../table/numbers.js";
import type { Table } from "../table/table.js";
import { mentions, PLACE, words, wordsOf } from "../words/vocabulary.js";

const PIN = words("pin pins pinned fixed locked forced must preassigned assigned fest gesetzt imposé fijo");
const PREVIOUS = words(
  "previous previously prior earlier former current old last was bisher vorher précédent anterior",
);
const PRIORITY = words("priority weight seniority priorität gewicht priorité prioridad priorità prioridade prioriteit");
const POOL = words(
  "pool supervisor supervisors advisor adviser tutor mentor lecturer teacher staff",
  "betreuer betreuerin dozent encadrant tuteur relatore orientador begeleider handledare",
);
const FRIENDS = words(
  "friend friends friendship friendships buddy buddies",
  "freund freunde freundin freundinnen ami amis amie amies amigo amigos amico amici vriend vrienden vriendjes kompis",
);
const TOGETHER = words("together partner partners teammate teammates zusammen ensemble juntos insieme samen");
const APART = words("apart separate separated separation avoid getrennt trennen séparer séparé separar separado");
const DENIAL = words("not never cannot nicht pas");

function hint(table: Table, column: number, holding: string, option: Option, more = ""): string[] {
  if (table.options[option] !== undefined && !MAY_REPEAT.includes(option)) return [];
  return [`if ${quote(table.label(column))} holds ${holding}, set ${optionName(option)} to it${more}`];
}

/** How an unused column of the people's table might be used. */
export function personHints(table: Table, column: number, places: Places): string[] {
  const header = table.headers[column];
  const hasPlaces = mentions(header, PLACE) || table.share(column, (cell) => places.has(cell)) > 0;
  if (hasPlaces && mentions(header, PREVIOUS)) {
    const orApart = `, or ${optionName("apartBy")} to part those who shared a place`;
    return hint(table, column, "where people were", "previousColumn", orApart);
  }
  if (hasPlaces && mentions(header, PIN)) return hint(table, column, "where people must go", "pinColumn");
  const isPriority = mentions(header, PRIORITY) && table.holds(column, isNumber);
  if (isPriority) return hint(table, column, "priorities, of which the highest comes first", "priorityColumn");
  return tieHints(table, column);
}

function tieHints(table: Table, column: number): string[] {
  const header = table.headers[column];
  const said = wordsOf(header);
  const isDenied = said.some((word) => DENIAL.has(word));
  const isWith = said.includes("with") || mentions(header, TOGETHER);
  const byLabel = (option: Option): string => `, or ${optionName(option)} if it holds a label that they share`;
  if (mentions(header, APART) || (isDenied && isWith))
    return hint(table, column, "whom each must be apart from", "apartColumn", byLabel("apartBy"));
  if (mentions(header, FRIENDS)) return hint(table, column, "friends", "friendsColumn");
  const isTogether = mentions(header, TOGETHER) || said.at(-1) === "with";
  return isTogether ? hint(table, column, "whom each must be with", "togetherColumn", byLabel("togetherBy")) : [];
}

/** How an unused column of the places' table might be used. */
export function placeHints(table: Table, column: number): string[] {
  if (!mentions(table.headers[column], POOL)) return [];
  return table.holds(column, isNumber)
    ? hint(
        table,
        column,
        "a limit that places share",
        "poolCapacityColumn",
        `, and ${optionName("poolColumn")} to whose it is`,
      )
    : hint(
        table,
        column,
        "whose limit the places share",
        "poolColumn",
        `, and ${optionName("poolCapacityColumn")} to the limits`,
      );
}
