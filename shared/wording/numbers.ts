// This folder is shared by the terminal and the browser, so it imports nothing but types.

/** A number with its thousands parted by commas. `Intl` would add its loading time to every command. */
export function count(value: number): string {
  return withCommas(String(Number.isInteger(value) ? value : Number(value.toPrecision(12))));
}

/** As `count`, with just so many decimals. */
export function fixed(value: number, decimals: number): string {
  return withCommas(value.toFixed(decimals).replace(/^-(?=[0.]+$)/, ""));
}

function withCommas(text: string): string {
  return text.replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function plural(value: number, one: string, many = `${one}s`): string {
  return `${count(value)} ${value === 1 ? one : many}`;
}

/** The people in rows that may each stand for several. */
export function headcount(rows: { count?: number }[] = []): number {
  return rows.reduce((sum, row) => sum + (row.count ?? 1), 0);
}

/** To one decimal. Only all is 100.0 %, and only none 0.0 %. */
export function percent(part: number, whole: number): string {
  if (part === 0) return "0.0 %";
  return `${Math.min(Math.max((100 * part) / whole, 0.1), part < whole ? 99.9 : Infinity).toFixed(1)} %`;
}

export function duration(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}
