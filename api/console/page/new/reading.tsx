/** How the files as a whole are read. */
import type { JSX } from "preact";
import type { Entry } from "../ui/fields.js";
import { Fold } from "../ui/layout.js";
import type { Draft } from "./draft.js";
import { isInPlay } from "./faults.js";
import { OptionPicker } from "./pickers.js";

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

export function Reading({ draft }: { draft: Draft }): JSX.Element {
  const { choices } = draft;
  const isWanted = (["footer", "decimal", "encoding"] as const).some((one) => isInPlay(draft, one));
  return (
    <Fold title="If a file is misread" about="Accents, decimals, totals" isWanted={isWanted}>
      <div class="fields">
        <OptionPicker choices={choices} option="encoding" entries={[["", "Detect it"], ...CODE_PAGES]} />
        <OptionPicker choices={choices} option="decimal" entries={DECIMAL_MARKS} />
        <OptionPicker choices={choices} option="footer" entries={FOOTERS} />
      </div>
    </Fold>
  );
}
