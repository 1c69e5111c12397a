/** Storing what a lease has found. Each function may be called again after a `StoreError`. */
import type { Progress } from "../result.js";
import type { Failure, FinalState, Summary } from "../service/job.js";
import type { Commit } from "./blobs/blob-store.js";
import { eraseSoon } from "./blobs/erasure.js";
import { ATTACHING } from "./blobs/lua.js";
import { StoreError } from "./connection.js";
import { HOLDER_ONLY, type Lease } from "./leases.js";
import { type Lack, lackForResult } from "./room.js";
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

type Written = [owed: string[], dropped: string[]] | "incomplete" | null;

/** For scripts whose third and fourth arguments are a staged result and its summary. */
const REPLACING = `${HOLDER_ONLY}${ATTACHING}
evenWhenFull()

local function replaceResult(summaryField)
  local staged = cjson.decode(ARGV[3])
  if not isStaged(id, staged) then return false end
  attach(id, 'result', staged)
  set(id, summaryField, ARGV[4])
  charge(id)
  return true
end
`;

const saveScript = script<Written>(`${REPLACING}
if not replaceResult('saved') then return 'incomplete' end
announce(id)
return { owed, dropped }
`);

const discardScript = script(`${HOLDER_ONLY}
dropBlob(id, 'result')
call('HDEL', key(id), 'saved', 'spent')
charge(id)
`);

const endScript = script<Written>(`${REPLACING}
local state, failure, progress = unpack(ARGV, 5)
if ARGV[4] ~= '' and not replaceResult('summary') then return 'incomplete' end
if failure ~= '' then set(id, 'error', failure) end
if progress ~= '' then set(id, 'progress', progress) end
count('solveSeconds', (now - get(id, 'startedAt')) / 1000)
finish(id, state)
return { owed, dropped }
`);

const json = (value?: object): string => JSON.stringify(value) ?? "";

/** Returns whether the lease still held. */
async function write(
  store: Store,
  { jobId: id, token }: Lease,
  result: PackedResult | undefined,
  commit: Script<Written>,
  ...args: string[]
): Promise<boolean> {
  const send: Commit<Written> = ([staged], riders) =>
    commit(store.redis, id, token, json(staged), json(result?.summary), ...args, ...riders);
  const written = await (result ? store.blobs.stage([{ id, token, content: [result.packed] }], send) : send([], []));
  if (written === "incomplete") throw new StoreError("storage_unavailable");
  if (!written) return false;
  const [owed, dropped] = written;
  await Promise.all([queueWebhooks(store, owed), eraseSoon(store, dropped)]);
  return true;
}

/** Keeps the best so far, unless that would take room from the job's own result. Returns whether there was room. */
export async function saveProgress(store: Store, lease: Lease, best: PackedResult): Promise<boolean> {
  if (await lackForResult(store, lease.tenant, 2 * best.packed.length)) return false;
  await write(store, lease, best, saveScript);
  return true;
}

export async function discardProgress({ redis }: Store, { jobId, token }: Lease): Promise<void> {
  await discardScript(redis, jobId, token);
}

/** `lost`: the job was erased, or another lease holds it. */
export async function endJob(store: Store, lease: Lease, ending: Ending): Promise<"ended" | "lost" | Lack> {
  const { state, result, error, progress } = ending;
  const lack = result && (await lackForResult(store, lease.tenant, result.packed.length));
  if (lack) return lack;
  const held = await write(store, lease, result, endScript, state, json(error), json(progress)).catch((fault) => {
    if (fault instanceof StoreError && fault.code === "storage_full") return "full" as const;
    throw fault;
  });
  if (held === "full") return { of: "redis", isTooLarge: false };
  if (!held) return "lost";
  // The tickets of the jobs that the cap held back are used up. If this fails, the sweeper does the same.
  if (store.settings.FAIRMATCH_MAX_RUNNING_JOBS) await restoreSolveTickets(store).catch(() => {});
  return "ended";
}
