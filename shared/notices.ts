import * as z from "zod";

/** `docs/tables.md` says what each stands for. */
export const NOTICE_CODES = [
  "unused_sheet",
  "unused_column",
  "unused_option",
  "skipped_rows",
  "hidden_rows",
  "assumed_sheet",
  "assumed_column",
  "assumed_blank",
  "assumed_encoding",
  "merged_spellings",
  "look_alike",
  "repeated_person",
  "no_answer",
  "doubtful_place",
  "doubtful_ranks",
  "doubtful_matrix",
] as const;

export const NOTICE_LIMITS = { notices: 100, characters: 2000 } as const;

export const noticesSchema = z
  .array(z.strictObject({ code: z.enum(NOTICE_CODES), message: z.string().max(NOTICE_LIMITS.characters) }))
  .max(NOTICE_LIMITS.notices)
  .describe("What was assumed, skipped or looks like a slip when the data was read.");

export type Notice = z.infer<typeof noticesSchema>[number];

/** Each notice once, and within the limits, so that a job's record stays small. */
export function boundNotices(notices: Notice[]): Notice[] {
  const { characters } = NOTICE_LIMITS;
  const cut = (text: string): string => (text.length > characters ? `${text.slice(0, characters - 1)}…` : text);
  const byMessage = new Map(notices.map(({ code, message }) => [cut(message), code]));
  return [...byMessage].slice(0, NOTICE_LIMITS.notices).map(([message, code]) => ({ code, message }));
}
