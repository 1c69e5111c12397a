/**
 * Late changes to an instance. The people are first put back as they were given, and all that the rules and pins make
 * of them is then worked out afresh. So any chain of revisions means what the last state would, had it been read at
 * once, and each change can be undone.
 */
import * as z from "zod";
import { InputError, type Issue, issueAt } from "../errors.js";
import { noticesOf } from "../instance/notices.js";
import type { Instance, PlacedInstance } from "../instance/schema.js";
import { checkShape } from "../instance/shape.js";
import { isObject } from "../instance/unchecked.js";
import type { Notice } from "../notices.js";
import type { Result } from "../result.js";
import { schemaIssues } from "../schema-issues.js";
import { emptySource, type Source } from "../source.js";
import { Report } from "../tables/report.js";
import { checkSource } from "./check-source.js";
import { keepPlaces } from "./keep.js";
import { restore, settle } from "./people.js";
import { PINS_PATH, revisePins } from "./pins.js";
import { fitToPlaces, PLACES_PATH, pruneLimits } from "./places.js";
import { type Changes, changesSchema, type PinRequest, pinsSchema } from "./schema.js";
import { pruneTies } from "./ties.js";

/** An instance with what is known of it: what `readTables` or `revise` gave, and for `keep` its result. */
export interface Revisable {
  instance: Instance;
  source?: Source;
  notices?: Notice[];
  result?: Pick<Result, "assignments">;
}

export interface Revision {
  changes?: Changes;
  pins?: PinRequest[];
  /** Takes the result as everyone's `previous`. */
  keep?: boolean;
  /** Nobody has a `previous`, so moves no longer count. */
  afresh?: boolean;
}

export interface Revised {
  instance: Instance;
  source: Source;
  notices: Notice[];
}

const revisionSchema = z.strictObject({
  changes: changesSchema.optional(),
  pins: pinsSchema.optional(),
  keep: z.boolean().optional(),
  afresh: z.boolean().optional(),
});

/** The instance with late changes, to be solved again. Changes none of its arguments. Throws an `InputError`. */
export function revise(before: Revisable, revision: Revision): Revised {
  placed(before.instance);
  if (before.source) checkSource(before.source, before.instance);
  return reviseChecked(before, revision);
}

/**
 * For a source that is known to be the instance's. With `isLaterRoster`, the revision was made for other data, so a
 * person or place that it names and that is gone gets a notice, and no refusal.
 */
export function reviseChecked(before: Revisable, revision: Revision, isLaterRoster = false): Revised {
  refuseMalformed(revision);
  // Not the parsed copy, which would lack a group or attribute called `__proto__`.
  const { changes = {}, pins: requests = [], keep, afresh } = revision;
  const { source = emptySource() } = before;
  const report = new Report();
  report.add(noticesThatHold(before, isLaterRoster ? {} : revision));

  const placesBefore = idsOf(placed(before.instance));
  const firstPlaces = source.original?.places ?? placesBefore;
  const { people: given, ...rules } = before.instance;
  const restored = { ...rules, ...defined({ limits: source.original?.limits, worstCost: source.standing?.worstRank }) };
  const originals = restore(given, source);
  const instance = { ...withChanges(restored, changes), people: originals } as Instance;
  const { places } = placed(instance);
  const placeIds = idsOf({ places });

  const known = new Set([...firstPlaces, ...placesBefore]);
  // In limits that come with this revision, a place that never was is a slip, and is left to be refused.
  const limits = pruneLimits(instance, placeIds, (id) => isLaterRoster || !changes.limits || known.has(id), report);
  if (isLaterRoster) pruneTies(instance, report);
  const fitted = fitToPlaces(originals, firstPlaces, placeIds, source.standing, report);
  const pins = revisePins(source, requests, { people: fitted, placeIds, isLaterRoster, report });
  const settled = settle(
    instance,
    places,
    { originals, fitted, pins: pins.byPerson, standing: source.standing },
    report,
  );
  if (keep || afresh) instance.people = keepPlaces(instance.people, afresh ? { assignments: [] } : before.result);

  const hasOtherPlaces = fitted !== originals;
  const original = {
    people: settled.altered,
    ...defined({ places: hasOtherPlaces ? firstPlaces : undefined, limits }),
  };
  report.add(noticesOf(instance));
  const revised: Source = {
    ...defined({ sheet: source.sheet, tables: source.tables, standing: settled.standing }),
    pins: settled.pins,
    ...(pins.released.length > 0 && { released: pins.released }),
    changes: withChanges(source.changes, changes, true),
    ...((original.people.length > 0 || hasOtherPlaces || limits) && { original }),
  };
  return { instance, source: revised, notices: report.notices };
}

function refuseMalformed(revision: Revision): void {
  const issues = schemaIssues(revisionSchema, revision).map((issue) =>
    issue.path === "changes.people"
      ? { ...issue, message: "cannot be changed: send other people as a new job" }
      : issue,
  );
  if (isObject(revision?.changes) && revision.changes.places && revision.changes.teams)
    issues.push(issueAt(["changes", "teams"], "cannot be given beside places"));
  if (revision?.keep && revision.afresh) issues.push(issueAt(["afresh"], "cannot be given beside keep"));
  if (issues.length > 0) throw new InputError("invalid_options", issues);
}

function placed(instance: Instance): PlacedInstance {
  const issues: Issue[] = [];
  const checked = checkShape(instance, issues);
  if (issues.length > 0) throw new InputError("invalid_instance", issues);
  return checked;
}

function idsOf({ places }: Pick<PlacedInstance, "places">): string[] {
  return places.map(({ id }) => String(id));
}

function defined<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Fields>;
}

/** `places` and `teams` replace one another. */
function withChanges(fields: Changes, changes: Changes, keepsNulls = false): Changes {
  const replaced = { ...(changes.places && { teams: undefined }), ...(changes.teams && { places: undefined }) };
  const merged = Object.entries(defined({ ...fields, ...replaced, ...defined(changes) }));
  return Object.fromEntries(merged.filter(([, value]) => keepsNulls || value !== null));
}

/** Without those that are given again if they still hold, and those on previous places that have been overtaken. */
function noticesThatHold({ instance, notices = [] }: Revisable, { changes = {}, keep, afresh }: Revision): Notice[] {
  const ofInstance = new Set(notices.length > 0 ? noticesOf(instance).map(({ message }) => message) : []);
  return notices.filter(
    ({ code, message }) =>
      !ofInstance.has(message) &&
      ![PLACES_PATH, PINS_PATH].some((path) => message.startsWith(`${path}: `)) &&
      code !== "pinned" &&
      code !== "no_place" &&
      !(code === "gone" && (keep || afresh || changes.places || changes.teams)),
  );
}
