import type { Merge, Row, Sheet, SheetCell } from "../../sheet.js";

/** Called before room is taken for so many cells. It throws if that is too many. */
export type Reserve = (cells: number) => void;

/** A workbook's sheet. One that is hidden has no grid. */
export interface Tab {
  name: string;
  grid?: Grid;
}

/** Spreadsheets show 15 digits, and so hide the noise in a sum such as 0.1 + 0.2. */
export function plainNumber(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(15));
}

/** Gathers a sheet's cells, row by row. */
export class Grid {
  private readonly reserve: Reserve;
  private readonly rows: Row[] = [];
  private readonly hiddenRows: number[] = [];
  private readonly merges: Merge[] = [];
  private row: Row = { number: 1, cells: [] };
  private isHidden = false;

  constructor(reserve: Reserve) {
    this.reserve = reserve;
  }

  startRow(number: number, isHidden: boolean): void {
    this.row = { number, cells: [] };
    this.isHidden = isHidden;
  }

  put(column: number, cell: SheetCell): void {
    if (cell === "") return;
    if (this.row.cells.length === 0) {
      this.rows.push(this.row);
      if (this.isHidden) this.hiddenRows.push(this.row.number);
    }
    this.write(this.row, column, cell);
  }

  merge(merge: Merge): void {
    this.reserve(1);
    this.merges.push(merge);
  }

  /** A merged cell's value stands in all that it covers. Rows with no value of their own stay out. */
  finish(): Pick<Sheet, "rows" | "hiddenRows" | "merges"> {
    const { rows, hiddenRows, merges } = this;
    const indices = new Map(merges.length > 0 ? rows.map(({ number }, index) => [number, index]) : []);
    for (const { top, bottom, left, right } of merges) {
      const first = indices.get(top);
      const cells = first === undefined ? [] : rows[first].cells;
      if (first === undefined || (cells[left] ?? "") === "") continue;
      // A title or a note, merged across the table, stays one cell.
      if (right > left && cells.length === left + 1 && cells.findIndex((cell) => cell !== "") === left) continue;
      for (let index = first; index < rows.length && rows[index].number <= bottom; index++) {
        this.reserve(Math.max(0, Math.min(right + 1, rows[index].cells.length) - left));
        for (let column = left; column <= right; column++) this.write(rows[index], column, cells[left]);
      }
    }
    return { rows, hiddenRows, merges };
  }

  private write({ cells }: Row, column: number, cell: SheetCell): void {
    if (column >= cells.length) this.reserve(column + 1 - cells.length);
    while (cells.length < column) cells.push("");
    cells[column] = cell;
  }
}
