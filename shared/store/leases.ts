/**
 * A *lease* is one worker's hold on a job, for one attempt. The record keeps its token, in the field `run`, and refuses
 * the lease's writes once that has changed, so a job ends once however many workers believe they have it.
 * Each function may be called again after a `StoreError`.
 */
import type { ResolvedOptions } from "../options.js";
import type { Progress } from "../result.js";
import type { JobSpec } from "../service/job.js";
import type { Owner } from "./blobs/blob-store.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { queueWebhooks } from "./tickets.js";
import { abilityOf, TURNS } from "./turns.js";

export interface Lease {
  jobId: string;
  tenant: string;
  token: string;
}

export interface Claim {
  lease: Lease;
  options: ResolvedOptions;
  question: JobSpec["question"];
  /** Earlier leases that neither ended the job nor handed it back. */
  crashes: number;
  cancelRequested: boolean;
  /** The time that earlier leases took, if they have saved an allocation. */
  spentSeconds?: number;
  /** The time that they took in all, if they were handed back at the end of a worker's term. */
  usedSeconds: number;
  owner: Owner;
}

/** For scripts whose first arguments are a job's id and a lease's token. */
export const HOLDER_ONLY = `
local id = ARGV[1]
if get(id, 'run') ~= ARGV[2] then return false end
`;

/** Time that has left nothing to go on from is not held against the job, nor is that of waiting for the store. */
const RELEASE = `
local function release(id, at)
  local took = math.max(0, at - get(id, 'startedAt') - (get(id, 'idle') or 0))
  if savedSummary(id) then call('HINCRBY', key(id), 'spent', took) else call('HDEL', key(id), 'saved', 'spent') end
  call('HDEL', key(id), 'run', 'ticket', 'awaitsRoom', 'progress', 'startedAt', 'idle')
  call('UNLINK', key(id, 'staged'))
end
`;

type Claimed = [tenant: string, spec: string, ...others: (string | null)[]];

const claimScript = script<[jobId: string, claimed?: Claimed] | null>(`
evenWhenFull()
${TURNS}${RELEASE}
local ticket, token, silence = ARGV[2], ARGV[3], tonumber(ARGV[4])
-- An earlier release names a ticket after its job too, but enters the job in no turn.
if get(ticket, 'state') == 'queued' then awaitTurn(get(ticket, 'tenant'), ticket) end

local id, passed = jobOfTicket[ticket], nil
if not id then
  id, passed = takeTurn()
  if not id then return passed and { passed } or false end
elseif isForAnother(id) then
  return { id }
elseif get(id, 'run') ~= token then
  if now - get(id, 'heartbeat') < silence then return false end
  release(id, get(id, 'heartbeat'))
  call('HINCRBY', key(id), 'crashes', 1)
  count('crashes')
end
if get(id, 'run') ~= token then
  local progress = '{"phase":"reading","elapsedSeconds":' .. (get(id, 'spent') or 0) / 1000 .. '}'
  call('HINCRBY', key(id), 'attempts', 1)
  set(id, 'run', token, 'ticket', ticket, 'startedAt', now, 'heartbeat', now, 'progress', progress)
  move(id, 'running')
end
return { id, call('HMGET', key(id), 'tenant', 'spec', 'crashes', 'cancelRequested', 'spent', 'used', 'objects') }
`);

/** `lost`: the job was erased or taken over. */
export type Wanted = "continue" | "cancel" | "lost";

const reportScript = script<Wanted | null>(`${HOLDER_ONLY}
evenWhenFull()
set(id, 'heartbeat', now)
if ARGV[3] ~= '' then
  set(id, 'progress', ARGV[3])
  announce(id)
end
return get(id, 'cancelRequested') and 'cancel' or 'continue'
`);

const waitScript = script<Wanted | null>(`${HOLDER_ONLY}
evenWhenFull()
call('HINCRBY', key(id), 'idle', now - get(id, 'heartbeat'))
set(id, 'heartbeat', now)
if ARGV[3] == 'room' then set(id, 'awaitsRoom', 1) end
return get(id, 'cancelRequested') and 'cancel' or 'continue'
`);

const handBackScript = script<string[] | null>(`${HOLDER_ONLY}${RELEASE}
evenWhenFull()
release(id, now)
if ARGV[3] ~= '0' then call('HINCRBY', key(id), 'used', ARGV[3]) end
if get(id, 'cancelRequested') then finish(id, 'cancelled') else move(id, 'queued') end
return owed
`);

/**
 * Takes the job whose turn it is; or, if the ticket has started one, takes that from a lease that has been silent for
 * `silenceMs`. Returns nothing if no job may start, or the ticket's is in live hands.
 */
export async function claim(
  store: Store,
  ticket: string,
  token: string,
  silenceMs: number,
): Promise<Claim | undefined> {
  const [jobId, claimed] = (await claimScript(store.redis, abilityOf(store), ticket, token, silenceMs)) ?? [];
  if (!jobId) return undefined;
  if (!claimed) {
    const other = store.bucket ? "of a later version" : "that has FAIRMATCH_S3_URL, or is of a later version";
    return void store.log.warn({ jobId }, `job left for a worker ${other}`);
  }
  const [tenant, spec, crashes, cancel, spent, used, objects] = claimed;
  const { options, question }: JobSpec = JSON.parse(spec);
  return {
    lease: { jobId, tenant, token },
    options,
    question,
    crashes: Number(crashes),
    cancelRequested: cancel !== null,
    spentSeconds: spent === null ? undefined : Number(spent) / 1000,
    usedSeconds: Number(used) / 1000,
    owner: { id: jobId, objects: objects ?? undefined },
  };
}

/** Shows that the lease's worker is alive, and learns what is wanted of it. */
export async function report(store: Store, lease: Lease, progress?: Progress): Promise<Wanted> {
  return (await reportScript(store.redis, lease.jobId, lease.token, JSON.stringify(progress) ?? "")) ?? "lost";
}

/** As `report`, where the job has been waiting since the last one. */
export async function reportWaiting(store: Store, { jobId, token }: Lease, forWhat: "room" | "store"): Promise<Wanted> {
  return (await waitScript(store.redis, jobId, token, forWhat)) ?? "lost";
}

export async function handBack(store: Store, { jobId, token }: Lease, usedSeconds = 0): Promise<void> {
  await queueWebhooks(store, (await handBackScript(store.redis, jobId, token, Math.round(usedSeconds * 1000))) ?? []);
}
