/** Numbers as people write them: `1.5`, `1,5`, `1 250`, `1.250,5`. */
import { LIMITS } from "../../limits.js";
import { optionName, type TableOptions } from "../options.js";
import type { Row, SheetCell } from "../sheet.js";
import { isBlankWord } from "../words/vocabulary.js";
import type { Table } from "./table.js";

type Mark = NonNullable<TableOptions["decimal"]>;

const MARKS: Mark[] = ["point", "comma"];
const FORMS: Record<Mark, RegExp> = {
  point: /^[+-]?(?=\.?\d)(?:\d*|[1-9]\d{0,2}(?:[,\s'’]\d{3})+)(?:\.\d*)?(?:e[+-]?\d+)?$/i,
  comma: /^[+-]?(?=,?\d)(?:\d*|[1-9]\d{0,2}(?:[.\s'’]\d{3})+)(?:,\d*)?(?:e[+-]?\d+)?$/i,
};

function readWith(mark: Mark, written: string): number | undefined {
  const text = written.replace(/[−０-９]/g, (sign) => (sign === "−" ? "-" : sign.normalize("NFKC")));
  if (!FORMS[mark].test(text)) return undefined;
  return Number(text.replace(mark === "point" ? /[,\s'’]/g : /[.\s'’]/g, "").replace(",", "."));
}

/** A cell's number under either decimal mark: good enough to tell what a column holds. */
export function roughNumber(cell: SheetCell): number | undefined {
  if (typeof cell === "string") return readWith("point", cell) ?? readWith("comma", cell);
  return typeof cell === "number" ? cell : cell.amount;
}

export function isNumber(cell: SheetCell): boolean {
  return roughNumber(cell) !== undefined;
}

/** Reads a table's numbers. Where one such as `1,250` has two readings, the others in `columns` may settle it. */
export class Numbers {
  private readonly table: Table;
  private readonly columns: number[];
  private readonly given: Mark | undefined;
  private readonly marksByColumn = new Map<number, Mark[]>();
  private marksOfTable?: Mark[];

  constructor(table: Table, columns: (number | undefined)[], given: Mark | undefined) {
    this.table = table;
    this.columns = columns.filter((column) => column !== undefined);
    this.given = given;
  }

  /** `undefined` for a blank cell, and after a fault. */
  whole(row: Row, column: number | undefined, least = 0): number | undefined {
    if (column === undefined) return undefined;
    const value = this.read(row, column, row.cells[column] ?? "", true);
    if (value === undefined || (Number.isSafeInteger(value) && value >= least)) return value;
    this.table.fault(row, column, `expected a whole number, ${least} or more`, row.cells[column]);
    return undefined;
  }

  /** `undefined` for a blank cell, and after a fault. */
  decimal(row: Row, column: number, cell: SheetCell = row.cells[column] ?? ""): number | undefined {
    const value = this.read(row, column, cell, false);
    if (value === undefined || Math.abs(value) <= LIMITS.cost) return value;
    this.table.fault(row, column, `may be at most ${LIMITS.cost.toExponential()} in size`, cell);
    return undefined;
  }

  /** As `decimal`, where a blank will not do. */
  filled(row: Row, column: number, cell: SheetCell): number {
    if (typeof cell === "string" && isBlankWord(cell)) this.table.fault(row, column, "expected a number", cell);
    return this.decimal(row, column, cell) ?? 0;
  }

  private read(row: Row, column: number, cell: SheetCell, isWhole: boolean): number | undefined {
    if (typeof cell === "number") return cell;
    if (cell === "") return undefined;
    if (typeof cell !== "string") return cell.amount ?? this.read(row, column, cell.plain, isWhole);
    if (/^(\d+|0\.\d+|\d+\.\d\d?)$/.test(cell)) return Number(cell);
    // A capacity of "none" could as well mean no seats as no limit.
    if (isBlankWord(cell) && !(isWhole && /^\p{L}{3,}$/u.test(cell))) return this.table.takeAsBlank(row, column, cell);
    const readings = { point: readWith("point", cell), comma: readWith("comma", cell) };
    const { point, comma } = readings;
    if (point === undefined && comma === undefined) this.table.fault(row, column, "expected a number", cell);
    if (point === undefined || comma === undefined || point === comma) return point ?? comma;

    const mark = this.given ?? this.markInUse(column) ?? this.likelyMark(cell, isWhole);
    if (mark) return readings[mark];
    const fix = `set ${optionName("decimal")} to point or comma`;
    this.table.fault(row, column, `could be ${point} or ${comma}: ${fix}`, cell);
    return undefined;
  }

  /** The one mark that the column's other numbers use, or else the table's. */
  private markInUse(column: number): Mark | undefined {
    this.marksOfTable ??= [...new Set(this.columns.flatMap((other) => this.marksOf(other)))];
    const marks = this.marksOf(column).length > 0 ? this.marksOf(column) : this.marksOfTable;
    return marks.length === 1 ? marks[0] : undefined;
  }

  private marksOf(column: number): Mark[] {
    let marks = this.marksByColumn.get(column);
    if (marks) return marks;
    const texts = this.table.rows.flatMap(({ cells }) =>
      typeof cells[column] === "string" ? cells[column].split("|") : [],
    );
    marks = MARKS.filter((mark) =>
      texts.some((text) => MARKS.every((other) => FORMS[other].test(text) === (other === mark))),
    );
    this.marksByColumn.set(column, marks);
    return marks;
  }

  /** A whole number has no fraction, and a file parted by commas writes its fractions with a point. */
  private likelyMark(cell: string, isWhole: boolean): Mark | undefined {
    const hasComma = cell.includes(",");
    if (isWhole && !cell.endsWith("000")) return hasComma ? "point" : "comma";
    return this.table.sheet.delimiter === "," && hasComma === isWhole ? "point" : undefined;
  }
}
