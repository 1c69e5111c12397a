/** In UTF-16 code units. */
const LONGEST_NAME = 31;
/** What Excel refuses in a name, what XML cannot hold, and the start of what XLSX would take for an escape. */
const UNFIT = /[[\]:*?/\\\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}\uFFFD]|_(?=x[0-9A-Fa-f]{4}_)/gu;

/**
 * Returns a function that gives each title in turn a name that Excel takes, and that it has not given before in any
 * letter case: the second "Moves" is "Moves 2".
 */
export function sheetNamer(): (title: string) => string {
  const taken = new Set<string>();
  return (title) => {
    for (let number = 1; ; number++) {
      const ending = number === 1 ? "" : ` ${number}`;
      const stem = title.slice(0, LONGEST_NAME - ending.length).replace(UNFIT, " ");
      const name = stem.replace(/[\s']+$/, "") + ending;
      const key = name.normalize("NFKC").toLowerCase().toUpperCase();
      if (taken.has(key)) continue;
      taken.add(key);
      return name;
    }
  };
}
