import * as z from "zod";

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().describe("Stable: branch on this."),
    detail: z.string(),
    issues: z
      .array(z.object({ path: z.string(), message: z.string(), value: z.unknown().optional() }))
      .optional()
      .describe("Each thing wrong with the input, where it is, and the value found there."),
  })
  .meta({ id: "Problem" });

/** An error as the API sends it (RFC 9457). */
export type ProblemDetails = z.infer<typeof problemSchema>;
