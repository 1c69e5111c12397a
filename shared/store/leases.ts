/**
 * A *lease* is one worker's hold on a job, for one attempt. The record keeps its token, in the field `run`, and refuses
 * the lease's writes once that has changed, so a job ends once however many workers believe they have it.
 * Each function may be called again after a `StoreError`.
 */
import type { ResolvedOptions } from "../options.js";
import type { Progress } from "../result.js";
import type { Failure, FinalState, Summary } from "../service/job.js";
import { piecesOf } from "./blobs.js";
import { StoreError } from "./connection.js";
import { FORMAT_VERSION } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { queueWebhooks } from "./tickets.js";

export interface Lease {
  jobId: string;
  token: string;
}

export interface Claim {
  options: ResolvedOptions;
  /** Earlier leases that neither ended the job nor handed it back. */
  crashes: number;
  cancelRequested: boolean;
}

export interface Ending {
  state: FinalState;
  result?: { packed: Uint8Array; summary: Summary };
  error?: Failure;
  /** The solver's last word, if it has not been reported. */
  progress?: Progress;
}

const HOLDER_ONLY = `
local id = ARGV[1]
if get(id, 'run') ~= ARGV[2] then return false end
`;

const claimScript = script<[spec: string, crashes: string | null, cancelRequested: string | null] | "later" | null>(`
evenWhenFull()
local id, token = ARGV[1], ARGV[2]
local state = get(id, 'state')
if state ~= 'queued' and state ~= 'running' then
  call('ZREM', key('owed', 'solve'), id)
  return false
end
if tonumber(get(id, 'format')) > ${FORMAT_VERSION} then return 'later' end
if get(id, 'run') ~= token then
  if state == 'running' then
    if now - get(id, 'heartbeat') < tonumber(ARGV[3]) then return false end
    call('HINCRBY', key(id), 'crashes', 1)
    count('crashes')
  end
  call('HINCRBY', key(id), 'attempts', 1)
  call('UNLINK', key(id, 'result'))
  set(id, 'run', token, 'startedAt', now, 'heartbeat', now, 'progress', '{"phase":"reading","elapsedSeconds":0}')
  move(id, 'running')
end
return call('HMGET', key(id), 'spec', 'crashes', 'cancelRequested')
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

const handBackScript = script<string[] | null>(`${HOLDER_ONLY}
call('HDEL', key(id), 'run', 'progress', 'startedAt')
call('UNLINK', key(id, 'result'))
if get(id, 'cancelRequested') then finish(id, 'cancelled') else move(id, 'queued') end
return owed
`);

const resultPieceScript = script(`${HOLDER_ONLY}
call('HSET', key(id, 'result'), ARGV[3], ARGV[4])
`);

const endScript = script<string[] | "incomplete" | null>(`${HOLDER_ONLY}
evenWhenFull()
local state, pieces, summary, failure, progress = unpack(ARGV, 3)
if summary ~= '' then
  if call('HLEN', key(id, 'result')) ~= tonumber(pieces) then return 'incomplete' end
  set(id, 'summary', summary)
end
if failure ~= '' then set(id, 'error', failure) end
if progress ~= '' then set(id, 'progress', progress) end
count('solveSeconds', (now - get(id, 'startedAt')) / 1000)
finish(id, state)
return owed
`);

const json = (value?: object): string => (value ? JSON.stringify(value) : "");

/**
 * Takes the job, from another lease if that has been silent for `silenceMs`. Returns nothing if the job has ended, is in
 * live hands, or is for a later version's worker.
 */
export async function claim(store: Store, { jobId, token }: Lease, silenceMs: number): Promise<Claim | undefined> {
  const claimed = await claimScript(store.redis, jobId, token, silenceMs);
  if (claimed === "later") store.log.warn({ jobId }, "job left for a worker of a later version");
  if (!Array.isArray(claimed)) return undefined;
  const [spec, crashes, cancelRequested] = claimed;
  return { options: JSON.parse(spec).options, crashes: Number(crashes), cancelRequested: cancelRequested !== null };
}

/** Shows that the lease's worker is alive, and learns what is wanted of it: `lost` if the job was erased or taken over. */
export async function report(store: Store, lease: Lease, progress?: Progress): Promise<"continue" | "cancel" | "lost"> {
  return (await reportScript(store.redis, lease.jobId, lease.token, json(progress))) ?? "lost";
}

export async function handBack(store: Store, lease: Lease): Promise<void> {
  await queueWebhooks(store, (await handBackScript(store.redis, lease.jobId, lease.token)) ?? []);
}

/** Returns whether this call ended the job. */
export async function endJob(store: Store, { jobId, token }: Lease, ending: Ending): Promise<boolean> {
  const { state, result, error, progress } = ending;
  const pieces = result ? piecesOf(result.packed) : [];
  for (const [index, piece] of pieces.entries()) await resultPieceScript(store.redis, jobId, token, index, piece);
  const owed = await endScript(
    store.redis,
    jobId,
    token,
    state,
    pieces.length,
    ...[result?.summary, error, progress].map(json),
  );
  if (owed === "incomplete") throw new StoreError("storage_unavailable");
  if (owed) await queueWebhooks(store, owed);
  return owed !== null;
}
