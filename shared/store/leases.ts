/**
 * A *lease* is one worker's hold on a job, for one attempt. The record keeps its token, in the field `run`, and refuses
 * the lease's writes once that has changed, so a job ends once however many workers believe they have it.
 * Each function may be called again after a `StoreError`.
 */
import type { ResolvedOptions } from "../options.js";
import type { Progress } from "../result.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { queueWebhooks } from "./tickets.js";
import { mostRunning, TURNS } from "./turns.js";

export interface Lease {
  jobId: string;
  tenant: string;
  token: string;
}

export interface Claim {
  lease: Lease;
  options: ResolvedOptions;
  /** Earlier leases that neither ended the job nor handed it back. */
  crashes: number;
  cancelRequested: boolean;
  /** The time that earlier leases took, if they have saved an allocation. */
  spentSeconds?: number;
}

/** For scripts whose first arguments are a job's id and a lease's token. */
export const HOLDER_ONLY = `
local id = ARGV[1]
if get(id, 'run') ~= ARGV[2] then return false end
`;

/** Time that has left nothing to go on from is not held against the job. */
const RELEASE = `
local function release(id, at)
  if savedSummary(id) then call('HINCRBY', key(id), 'spent', at - get(id, 'startedAt')) else call('HDEL', key(id), 'saved', 'spent') end
  call('HDEL', key(id), 'run', 'ticket', 'awaitsRoom', 'progress', 'startedAt')
  call('UNLINK', key(id, 'staged'))
end
`;

type Claimed = [tenant: string, spec: string, crashes: string | null, cancel: string | null, spent: string | null];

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
elseif isForLaterVersion(id) then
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
return { id, call('HMGET', key(id), 'tenant', 'spec', 'crashes', 'cancelRequested', 'spent') }
`);

const reportScript = script<"continue" | "cancel" | null>(`${HOLDER_ONLY}
evenWhenFull()
set(id, 'heartbeat', now)
if ARGV[3] ~= '' then
  set(id, 'progress', ARGV[3])
  announce(id)
end
return get(id, 'cancelRequested') and 'cancel' or 'continue'
`);

const awaitRoomScript = script<1 | null>(`${HOLDER_ONLY}
evenWhenFull()
set(id, 'heartbeat', now, 'awaitsRoom', 1)
return 1
`);

const handBackScript = script<string[] | null>(`${HOLDER_ONLY}${RELEASE}
evenWhenFull()
release(id, now)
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
  const [jobId, claimed] = (await claimScript(store.redis, mostRunning(store), ticket, token, silenceMs)) ?? [];
  if (!jobId) return undefined;
  if (!claimed) return void store.log.warn({ jobId }, "job left for a worker of a later version");
  const [tenant, spec, crashes, cancel, spent] = claimed;
  return {
    lease: { jobId, tenant, token },
    options: JSON.parse(spec).options,
    crashes: Number(crashes),
    cancelRequested: cancel !== null,
    spentSeconds: spent === null ? undefined : Number(spent) / 1000,
  };
}

/** Shows that the lease's worker is alive, and learns what is wanted of it: `lost` if the job was erased or taken over. */
export async function report(store: Store, lease: Lease, progress?: Progress): Promise<"continue" | "cancel" | "lost"> {
  return (await reportScript(store.redis, lease.jobId, lease.token, JSON.stringify(progress) ?? "")) ?? "lost";
}

/** Reports that the job's result is waiting for room. Returns whether the lease still holds. */
export async function awaitRoom(store: Store, { jobId, token }: Lease): Promise<boolean> {
  return (await awaitRoomScript(store.redis, jobId, token)) !== null;
}

export async function handBack(store: Store, lease: Lease): Promise<void> {
  await queueWebhooks(store, (await handBackScript(store.redis, lease.jobId, lease.token)) ?? []);
}
