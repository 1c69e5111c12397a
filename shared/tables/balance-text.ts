/** The text of the option `balance`: `COLUMN[:MEASURE[:TOLERANCE]]`. The console's page has it too, so it loads no schema. */
import type { Balance } from "../instance/schema.js";
import { MEASURE_WORDS } from "../wording/measures.js";

const WITH_MEASURE = new RegExp(`^(.+):\\s*(${Object.keys(MEASURE_WORDS).join("|")})\\s*(?::(.*))?$`, "is");

/** Its parts as they were typed. A text that `isName` is not parted, though it may look as if it could be. */
export function partBalance(text: string, isName = false): { name: string; word?: string; amount?: string } {
  const [, name = text, word, amount] = (isName ? undefined : WITH_MEASURE.exec(text)) ?? [];
  return { name, word, amount };
}

export function balanceOption({ attribute, measure = "proportional", tolerance = "min" }: Balance): string {
  return `${attribute}:${measure}:${tolerance}`;
}
