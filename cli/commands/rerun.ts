import type { FairmatchClient } from "../../client/index.js";
import { isObject } from "../../shared/instance/unchecked.js";
import type { Changes, PinRequest } from "../../shared/rerun/schema.js";
import { amendInstance } from "../../shared/tables/index.js";
import { teamsOf } from "../../shared/tables/overrides.js";
import { UsageError } from "../exit.js";
import type { InputFlags, SolverFlags } from "../flags.js";
import { assertOneStandardInput, loadJson } from "../input.js";
import { assertOutput } from "../output.js";
import { givenSolverOptions, tableOptions } from "../read-flags.js";
import { isBatchId, withClient } from "../remote/connect.js";
import { asInputError, type QueueFlags, reportQueued } from "../remote/queued.js";
import { printable } from "../terminal/text.js";

interface RerunFlags extends InputFlags, SolverFlags, QueueFlags {
  pin?: string | string[];
  unpin?: string | string[];
  pins?: string;
  changes?: string;
  keep?: boolean;
  afresh?: boolean;
}

export function rerunCommand(id: string, flags: RerunFlags): Promise<void> {
  return withClient(flags, async (client) => {
    if (isBatchId(id)) throw new UsageError("a batch cannot be run again: name one of its jobs");
    const inputs = [flags.changes, flags.pins].filter((path) => path !== undefined);
    assertOneStandardInput(inputs);
    assertOutput(flags, inputs);
    const { keep, afresh, priority, webhook, idempotencyKey } = flags;
    const options = givenSolverOptions(flags);
    const pins = await pinsOf(flags);
    const request = { changes: await changesOf(client, id, flags), pins, keep, afresh, options, priority };
    const [before, job] = await Promise.all([
      client.job(id),
      client.rerun(id, { ...request, ...(webhook && { webhook: { url: webhook } }) }, { idempotencyKey }),
    ]).catch((error) => {
      throw asInputError(error, (path) => path.replace(/^instance\.?/, ""));
    });
    const known = new Set(before.notices.map(({ message }) => message));
    for (const { message } of job.notices) if (!known.has(message)) console.error(`notice: ${printable(message)}`);
    await reportQueued(client, job.id, "Rerun", flags);
  });
}

async function pinsOf({ pins, pin = [], unpin = [] }: RerunFlags): Promise<PinRequest[]> {
  const listed = pins === undefined ? [] : await loadJson(pins);
  if (!Array.isArray(listed)) throw new UsageError(`${pins} must hold a list of { "person": …, "place": … }`);
  const pinned = [pin].flat().map((text) => {
    const [, person, place] = /^(.+?)=(.+)$/s.exec(text) ?? [];
    if (!place) throw new UsageError(`--pin takes PERSON=PLACE, and not ${JSON.stringify(text)}`);
    return { person, place };
  });
  return [...listed, ...pinned, ...[unpin].flat().map((person) => ({ person, place: null }))];
}

/** The flags are laid over the file. */
async function changesOf(client: FairmatchClient, id: string, flags: RerunFlags): Promise<Changes> {
  const given = flags.changes === undefined ? {} : await loadJson(flags.changes);
  if (!isObject(given)) throw new UsageError(`${flags.changes} must hold an object, with fields of an instance`);
  const options = tableOptions(flags);
  const { measure, tolerance, evenSizes, allowUnplaced, worstCost, balance, notAlone, optionalPlaces } = options;
  const fields = Object.entries({ measure, tolerance, evenSizes, allowUnplaced, worstCost, teams: teamsOf(options) });
  const changes: Changes = { ...given, ...Object.fromEntries(fields.filter(([, value]) => value !== undefined)) };
  if ((balance ?? notAlone ?? optionalPlaces) === undefined) return changes;

  // These add to what the instance has.
  const stored = { ...(await client.instance(id)), ...(changes.places && { teams: null }), ...changes };
  const before = Object.fromEntries(Object.entries(stored).filter(([, value]) => value !== null));
  const { instance } = await amendInstance(before, { measure, tolerance, balance, notAlone, optionalPlaces });
  return {
    ...changes,
    ...Object.fromEntries(Object.entries(instance).filter(([field, value]) => value !== before[field])),
  };
}
