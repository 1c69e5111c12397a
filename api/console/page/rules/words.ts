/** What the console calls each option, and its line of help. */
import type { Option } from "../../../../shared/tables/options.js";
import type { Words } from "../ui/fields.js";

export const WORDS: Record<Option | "previous", Words> = {
  idColumn: { label: "Id column", help: "What tells one person from another: a number, a name or an address." },
  countColumn: { label: "Count column", help: "Where one row stands for several people." },
  repeats: { label: "If someone has several rows", help: "As when a form was answered twice." },
  eligibleColumn: { label: "Eligible column", help: "One cell lists the places allowed, in no order." },
  rankingColumn: { label: "Ranking column", help: "One cell lists the places, best first." },
  choiceColumns: { label: "1st choice column" },
  placeColumns: { label: "Columns per place", help: "Their header, with * for the place's name; or none." },
  placeColumn: { label: "Place column", help: "Where each choice has a row of its own." },
  rankColumn: { label: "Rank column", help: "The rank or rating of that choice." },
  matrix: { label: "The numbers are", help: "Says which end is best." },
  placeIdColumn: { label: "Place name column", help: "As people name the places." },
  capacityColumn: { label: "Capacity column", help: "The most people that a place takes." },
  minSizeColumn: { label: "Minimum column", help: "The fewest people that it needs." },
  peopleSheet: { label: "Sheet of people" },
  placesSheet: { label: "Sheet of places" },
  preferencesSheet: { label: "Sheet of preferences" },
  ignoreColumn: { label: "Columns to ignore" },
  footer: { label: "Totals and notes", help: "Last rows that may be no people or places." },
  decimal: { label: "Decimal mark", help: "For a number such as 1,250." },
  encoding: { label: "Code page", help: "If accents look wrong." },
  teams: { label: "Number of teams", help: "Or classes. They are called Team 1, Team 2, …" },
  teamSize: { label: "Team size", help: "Instead of their number: the most people in each." },
  groupColumn: { label: "Groups to balance", help: "A column such as band or programme, filled for everyone." },
  measure: { label: "Measure" },
  tolerance: {
    label: "Tolerance",
    help: "The largest gap allowed, in people. A wider one leaves more room for choices.",
  },
  balance: { label: "Also balance", help: "Gender, support needs, a grade. What comes first matters most." },
  notAlone: { label: "Nobody alone, by", help: "A place has at least two such people, or none." },
  allowUnplaced: { label: "Keep a waiting list", help: "If not everyone fits, as few as can be are left out." },
  evenSizes: { label: "Keep sizes even", help: "This comes before balance and choices." },
  optionalPlaces: { label: "Places may stay empty", help: "One that cannot reach its minimum does not run." },
  worstCost: { label: "Worst choice allowed", help: "Spares the unluckiest, at some cost to the rest." },
  unranked: { label: "Places not ranked", help: "Whether someone may be sent where they did not ask to go." },
  priorityColumn: { label: "Priority column", help: "From 1 up. The highest weighs most, and is left out last." },
  poolColumn: { label: "Places share a limit by", help: "A column of the places, such as their supervisor." },
  poolCapacityColumn: { label: "The shared limit", help: "The column that says how many people each takes in all." },
  friendsColumn: { label: "Friends", help: "Columns of names. Each is with at least one, if that can be." },
  togetherColumn: { label: "Must be with", help: "A column that names the others." },
  apartColumn: { label: "Must be apart from", help: "A column that names the others." },
  togetherBy: { label: "Together if alike in", help: "All with the same value, such as a family, share a place." },
  apartBy: { label: "Apart if alike in", help: "No two with the same value, such as last term's team, do." },
  pinColumn: { label: "Pinned to", help: "A column with the place that someone must go to. Blank for the rest." },
  previousColumn: { label: "Earlier place", help: "A column with where people were. As few as can be are moved." },
  previous: { label: "Earlier result", help: "Or a result that you downloaded before." },
};

export const KEEP: Words = {
  label: "Move as few people as possible",
  help: "Everyone stays where they are, unless a rule needs them elsewhere. Untick it to start afresh.",
};

/** Messages name options for programs. Here is one in parts: its text, and each option that it names. */
export function partsOf(message: string): (string | { option: Option })[] {
  return message.split(/(\w+ \(--[a-z-]+\))/).map((part, index) => {
    const [option] = part.split(" ");
    return index % 2 === 1 && Object.hasOwn(WORDS, option) ? { option: option as Option } : part;
  });
}
