/**
 * Storing what a lease has found. A result is staged piece by piece, and takes the place of the one before in one step,
 * so that a job has a whole one or none. Each function may be called again after a `StoreError`.
 */
import type { Progress } from "../result.js";
import type { Failure, FinalState, Summary } from "../service/job.js";
import { piecesOf } from "./blobs.js";
import { StoreError } from "./connection.js";
import { STAGING_MS } from "./keys.js";
import { HOLDER_ONLY, type Lease } from "./leases.js";
import { type Lack, lackOf, readHoldings } from "./room.js";
import { type Script, script } from "./script.js";
import type { Store } from "./store.js";
import { queueWebhooks } from "./tickets.js";
import { restoreSolveTickets } from "./turns.js";

export interface PackedResult {
  packed: Uint8Array;
  summary: Summary;
}

export interface Ending {
  state: FinalState;
  /** Without one, the job ends with what it has saved. */
  result?: PackedResult;
  error?: Failure;
  /** The solver's last word, if it has not been reported. */
  progress?: Progress;
}

type Written = string[] | "incomplete" | null;

/** For scripts whose third and fourth arguments are a piece's number and bytes. */
const STAGING = `${HOLDER_ONLY}
local staged, index = key(id, 'staged'), tonumber(ARGV[3])

local function stage()
  -- First, so that a full Redis refuses the piece.
  set(id, 'heartbeat', now)
  if index == 0 then call('UNLINK', staged) end
  call('HSET', staged, index, ARGV[4])
  call('PEXPIRE', staged, ${STAGING_MS})
end

-- The last piece comes with the step that uses them all.
local function replaceResult(summaryField)
  stage()
  if call('HLEN', staged) ~= index + 1 then return false end
  call('RENAME', staged, key(id, 'result'))
  call('PERSIST', key(id, 'result'))
  set(id, summaryField, ARGV[5])
  charge(id)
  return true
end
`;

const stageScript = script<1 | null>(`${STAGING}
stage()
return 1
`);

const unstageScript = script(`${HOLDER_ONLY}
call('UNLINK', key(id, 'staged'))
`);

const saveScript = script<Written>(`${STAGING}
if not replaceResult('saved') then return 'incomplete' end
announce(id)
return owed
`);

const discardScript = script(`${HOLDER_ONLY}
call('UNLINK', key(id, 'result'))
call('HDEL', key(id), 'saved', 'spent')
charge(id)
`);

const endScript = script<Written>(`${STAGING}
local state, failure, progress = unpack(ARGV, 6)
if ARGV[5] == '' then evenWhenFull() elseif not replaceResult('summary') then return 'incomplete' end
if failure ~= '' then set(id, 'error', failure) end
if progress ~= '' then set(id, 'progress', progress) end
count('solveSeconds', (now - get(id, 'startedAt')) / 1000)
finish(id, state)
return owed
`);

const json = (value?: object): string => JSON.stringify(value) ?? "";

/** Returns the webhooks that are then owed, or nothing if the lease is lost. A failure leaves no piece behind. */
async function write(
  { redis }: Store,
  { jobId, token }: Lease,
  result: PackedResult | undefined,
  commit: Script<Written>,
  ...args: string[]
): Promise<string[] | null> {
  const pieces = result ? piecesOf(result.packed) : [];
  const last = pieces.pop() ?? "";
  try {
    for (const [index, piece] of pieces.entries()) {
      if (!(await stageScript(redis, jobId, token, index, piece))) return null;
    }
    const owed = await commit(redis, jobId, token, pieces.length, last, json(result?.summary), ...args);
    // Redis was restarted, and lost pieces, while they were being written.
    if (owed === "incomplete") throw new StoreError("storage_unavailable");
    return owed;
  } catch (error) {
    await unstageScript(redis, jobId, token).catch(() => {});
    throw error;
  }
}

/** Keeps the best so far, unless that would take room from the job's own result. Returns whether there was room. */
export async function saveProgress(store: Store, lease: Lease, best: PackedResult): Promise<boolean> {
  if (lackOf("result", 2 * best.packed.length, await readHoldings(store, lease.tenant))) return false;
  await write(store, lease, best, saveScript);
  return true;
}

export async function discardProgress({ redis }: Store, { jobId, token }: Lease): Promise<void> {
  await discardScript(redis, jobId, token);
}

/** `lost`: the job was erased, or another lease holds it. */
export async function endJob(store: Store, lease: Lease, ending: Ending): Promise<"ended" | "lost" | Lack> {
  const { state, result, error, progress } = ending;
  const lack = result && lackOf("result", result.packed.length, await readHoldings(store, lease.tenant));
  if (lack) return lack;
  const owed = await write(store, lease, result, endScript, state, json(error), json(progress)).catch((fault) => {
    if (fault instanceof StoreError && fault.code === "storage_full") return "full" as const;
    throw fault;
  });
  if (owed === "full") return { of: "redis", isTooLarge: false };
  if (!owed) return "lost";
  await queueWebhooks(store, owed);
  // The tickets of the jobs that the cap held back are used up. If this fails, the sweeper does the same.
  if (store.settings.FAIRMATCH_MAX_RUNNING_JOBS) await restoreSolveTickets(store).catch(() => {});
  return "ended";
}
