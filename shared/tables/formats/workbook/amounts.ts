/**
 * Whether a number is shown as no more than an amount: rounded, in thousands or with a currency, but with no zeros in
 * front and no words. Such a cell is read as its number, so that `1,234.00` in one table is the id `1234` of another.
 */
export function isPlainAmount(shown: string): boolean {
  return /^\(?[-−+]?(?!0\d)\d[\d.,'’]*(E[+-]\d+)?\)?$/.test(shown.replace(/[\s\p{Sc}]/gu, ""));
}
