import type { ModelData } from "highs";

/** A mixed-integer model to minimise, built column by column and row by row. Give every column finite bounds. */
export class Model {
  private readonly colCost: number[] = [];
  private readonly colLower: number[] = [];
  private readonly colUpper: number[] = [];
  private readonly integrality: number[] = [];
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];
  private readonly starts: number[] = [0];
  private readonly indices: number[] = [];
  private readonly values: number[] = [];

  get columnCount(): number {
    return this.colCost.length;
  }

  /** Returns the column's number, counting from 0. */
  addColumn(lower: number, upper: number, kind: "integer" | "continuous", cost = 0): number {
    this.colLower.push(lower);
    this.colUpper.push(upper);
    this.integrality.push(kind === "integer" ? 1 : 0);
    return this.colCost.push(cost) - 1;
  }

  /** Adds a term to the row that the next `endRow` closes. A column may stand in a row once. */
  addTerm(column: number, factor: number): void {
    if (factor === 0) return;
    this.indices.push(column);
    this.values.push(factor);
  }

  endRow(lower: number, upper: number): void {
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
    this.starts.push(this.indices.length);
  }

  data(): ModelData {
    const { colCost, colLower, colUpper, rowLower, rowUpper, starts, indices, values } = this;
    const size = { numCols: colCost.length, numRows: rowLower.length };
    const matrix = { format: "csr" as const, ...size, starts, indices, values };
    return {
      ...size,
      colCost,
      colLower,
      colUpper,
      rowLower,
      rowUpper,
      integrality: Int32Array.from(this.integrality),
      matrix,
    };
  }
}
