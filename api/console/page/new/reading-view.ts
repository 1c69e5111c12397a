/** How the tables as a whole are read, and what came of that. */
import type { Preview } from "../../../../shared/tables/preview-schema.js";
import { noticeBox } from "../alerts.js";
import { box, type Child, field, h, note } from "../dom.js";
import type { Entry, Mapping } from "./mapping.js";

const REPEATS: Entry[] = [
  ["", "Stop and tell me"],
  ["last", "The last row counts"],
  ["first", "The first row counts"],
];
const UNRANKED: Entry[] = [
  ["", "Are not allowed"],
  ["last", "Come last"],
];
const UNPLACED: Entry[] = [
  ["", "Stop and tell me why"],
  ["true", "Leave out as few as can be"],
];
const OPTIONAL_PLACES: Entry[] = [
  ["", "Must be filled"],
  ["true", "May stay empty"],
];
const FOOTERS: Entry[] = [
  ["", "Skip those that are clear"],
  ["skip", "Skip doubtful ones too"],
  ["keep", "Keep every row"],
];
const DECIMAL_MARKS: Entry[] = [
  ["", "As the table shows"],
  ["point", "Point: 1.5"],
  ["comma", "Comma: 1,5"],
];
const CODE_PAGES = Object.entries({
  "windows-1252": "Western",
  macintosh: "Western, Mac",
  cp850: "Western, DOS",
  "windows-1250": "Central European",
  "iso-8859-2": "Central European, ISO",
  cp852: "Central European, DOS",
  "windows-1257": "Baltic",
  "windows-1254": "Turkish",
  "windows-1253": "Greek",
  "windows-1251": "Cyrillic",
  "koi8-r": "Cyrillic, KOI8",
  ibm866: "Cyrillic, DOS",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-874": "Thai",
  "windows-1258": "Vietnamese",
  shift_jis: "Japanese",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  cp949: "Korean",
}).map(([name, script]): Entry => [name, `${script} (${name})`]);

export function readingView(mapping: Mapping, preview: Preview | undefined): Child[] {
  const { example, rules = [], notices = [] } = preview ?? {};
  const strong = (text: string): HTMLElement => h("b", {}, text);
  return [
    box(
      "fields",
      preview &&
        (preview.places
          ? mapping.field("Places with a minimum", "optionalPlaces", OPTIONAL_PLACES)
          : teamsField(mapping)),
      mapping.field("If not everyone fits", "allowUnplaced", UNPLACED),
      mapping.field("If someone has several rows", "repeats", REPEATS),
      mapping.field("Places not ranked", "unranked", UNRANKED),
      mapping.field("Totals and notes", "footer", FOOTERS),
      mapping.field("Decimal mark", "decimal", DECIMAL_MARKS),
      mapping.field("Code page", "encoding", [["", "Detect it"], ...CODE_PAGES]),
    ),
    example &&
      h(
        "p",
        { role: "status" },
        "As read, the best place for ",
        strong(example.person),
        " is ",
        strong(example.best),
        ", and the worst is ",
        strong(example.worst),
        ".",
      ),
    rules.length > 0 && h("ul", { ariaLabel: "The rules, as read" }, ...rules.map((rule) => h("li", {}, rule))),
    noticeBox(notices),
  ];
}

function teamsField(mapping: Mapping): HTMLElement {
  const [value = ""] = mapping.get("teams") ?? [];
  const input = h("input", { id: "teams", type: "number", min: "1", step: "1", value });
  input.onchange = () => mapping.choose("teams", input.value === "" ? undefined : [input.value]);
  return field("Number of teams", input, note("To split the people evenly, where there are no places."));
}
