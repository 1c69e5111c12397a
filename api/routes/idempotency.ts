import * as z from "zod";
import { usedFor } from "../../shared/store/accept.js";
import type { ApiContext } from "../context.js";
import { Problem } from "../problem.js";

const LONGEST_KEY = 255;
/** A structured field's string (RFC 8941): printable ASCII in quotes, with `"` and `\` escaped. */
const QUOTED = /^"((?:[ !#-[\]-~]|\\["\\])+)"$/;

export const idempotencyHeaders = z.object({
  "Idempotency-Key": z
    .string()
    .optional()
    .describe(
      `Up to ${LONGEST_KEY} characters, bare or in quotes. ` +
        "Sending the same request with the same key again gives the first answer, and does nothing more.",
    ),
});

/** The request's `Idempotency-Key`, which is the same key with or without quotes. Refuses one that is too long. */
export function idempotencyKeyOf(c: ApiContext): string | undefined {
  const sent = c.req.header("idempotency-key");
  if (!sent) return undefined;
  const key = QUOTED.exec(sent)?.[1].replace(/\\(.)/g, "$1") ?? sent;
  if (key.length > LONGEST_KEY) {
    throw new Problem("invalid_parameter", `Idempotency-Key may be at most ${LONGEST_KEY} characters.`);
  }
  return key;
}

/** As `idempotencyKeyOf`, but with its quotes where an earlier release stored a job or batch under that. */
export async function submissionKeyOf(c: ApiContext): Promise<string | undefined> {
  const key = idempotencyKeyOf(c);
  const sent = c.req.header("idempotency-key");
  if (!sent || sent === key) return key;
  return (await usedFor(c.var.services.store, c.var.tenant, sent)) ? sent : key;
}
