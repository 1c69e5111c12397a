import * as z from "zod";

/** `docs/tables.md` says what each stands for. */
const NOTICE_CODES = [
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
  "no_place",
  "no_value",
  "named_self",
  "idle_rule",
  "pinned",
  "gone",
  "not_kept",
  "doubtful_place",
  "doubtful_ranks",
  "doubtful_matrix",
  "doubtful_measure",
] as const;

const MOST = { notices: 100, characters: 2000, charactersInAll: 16_000 };

export const noticesSchema = z
  .array(z.strictObject({ code: z.enum(NOTICE_CODES), message: z.string().max(MOST.characters) }))
  .max(MOST.notices)
  .describe("What was assumed, skipped or looks like a slip when the data was read.");

export type Notice = z.infer<typeof noticesSchema>[number];

/** Each notice once, and within the limits, so that a job's record stays small. */
export function boundNotices(notices: Notice[]): Notice[] {
  const distinct = [...new Map(notices.map((notice) => [notice.message, notice])).values()].slice(0, MOST.notices);
  const longest = Math.min(MOST.characters, Math.floor(MOST.charactersInAll / distinct.length));
  const cut = (text: string): string => (text.length > longest ? `${text.slice(0, longest - 1)}…` : text);
  return distinct.map(({ code, message }) => ({ code, message: cut(message) }));
}
