/** Reads what a result claims. It may be another tool's: all is optional, and keys that cannot be checked are ignored. */
import * as z from "zod";
import { InputError, type Issue } from "../../shared/errors.js";
import { explanationSchema } from "../../shared/explanation.js";
import { nameSchema } from "../../shared/instance/schema.js";
import { LIMITS } from "../../shared/limits.js";
import { optionsSchema } from "../../shared/options.js";
import {
  attributeBalanceSchema,
  loadSchema,
  moveSchema,
  placeBalanceSchema,
  unplacedSchema,
} from "../../shared/result.js";
import { schemaIssues } from "../../shared/schema-issues.js";

const assignmentSchema = z.object({ person: nameSchema, place: nameSchema, count: z.number().optional() });
const placeSchema = placeBalanceSchema
  .partial()
  .extend({ id: nameSchema, balance: z.record(z.string(), attributeBalanceSchema.partial()).optional() });
const friendlessSchema = z.object({ person: nameSchema });
const leftOutSchema = unplacedSchema.extend({ person: nameSchema });
const moverSchema = moveSchema.extend({ person: nameSchema, from: nameSchema, to: nameSchema.optional() });
const objectiveSchema = z.object({ name: z.string(), value: z.number().optional(), bound: z.number().optional() });
const list = <Row>(): z.ZodOptional<z.ZodType<Row[]>> => z.custom<Row[]>(Array.isArray, "expected a list").optional();

const claimsSchema = z.object({
  status: z.string().optional(),
  measure: z.string().optional(),
  seed: z.unknown().optional(),
  steps: z.unknown().optional(),
  tolerance: z.int().min(0).optional(),
  toleranceBound: z.number().optional(),
  cost: z.number().optional(),
  costBound: z.number().optional(),
  relativeGap: optionsSchema.shape.relativeGap.unwrap().optional(),
  assignments: list<z.infer<typeof assignmentSchema>>(),
  places: list<z.infer<typeof placeSchema>>(),
  unplaced: list<z.infer<typeof leftOutSchema>>(),
  moved: list<z.infer<typeof moverSchema>>(),
  friendless: list<z.infer<typeof friendlessSchema>>(),
  loads: list<z.infer<typeof loadSchema>>(),
  objectives: list<z.infer<typeof objectiveSchema>>(),
  explanation: explanationSchema.partial({ message: true }).optional(),
});

export type Claims = z.infer<typeof claimsSchema>;
/** A certificate, and the numbers that are found for it. */
export type Claim = NonNullable<Claims["explanation"]>;
export type Count = { required: number; available: number; allowance?: number; size?: number };

/** Throws an `InputError` with every issue found, up to the limit. Rows are checked one by one, and not copied. */
export function readClaims(result: unknown, path: string[] = []): Claims {
  const issues: Issue[] = schemaIssues(claimsSchema, result, path);
  const claims = (result ?? {}) as Claims;
  for (const [key, schema] of [
    ["assignments", z.compile(assignmentSchema)],
    ["places", placeSchema],
    ["unplaced", leftOutSchema],
    ["moved", moverSchema],
    ["friendless", friendlessSchema],
    ["loads", loadSchema],
    ["objectives", objectiveSchema],
  ] as const) {
    const rows: unknown[] = Array.isArray(claims[key]) ? claims[key] : [];
    for (let index = 0; index < rows.length && issues.length < LIMITS.issues; index++) {
      if (!z.validate(schema, rows[index])) issues.push(...schemaIssues(schema, rows[index], [...path, key, index]));
    }
  }
  if (issues.length > 0) throw new InputError("invalid_result", issues.slice(0, LIMITS.issues));
  return claims;
}
