import { JOB_STATES } from "../service/job.js";
import { BLOBS } from "./blobs/lua.js";
import { PREFIX } from "./keys.js";

/** About what Redis needs for a record, its lists and its keys' names, beside the texts that are measured. */
export const RECORD_BYTES = 2000;
/** Above any number in the order of arrival, and small enough for a score to stay exact. */
const PRIORITY_STEP = 2 ** 48;

/**
 * The changes of state that scripts share. Redis runs a script whole or not at all, so a job's final state,
 * its batch's count and the debt of a webhook are never seen, or left by a crash, one without the other.
 */
export const LIBRARY = `
local call = redis.call
local clock = call('TIME')
local now = clock[1] * 1000 + math.floor(clock[2] / 1000)
local function key(...) return '${PREFIX}:' .. table.concat({...}, ':') end
local function get(id, field) return call('HGET', key(id), field) end
local function set(id, ...) call('HSET', key(id), ...) end
local function count(total, by) call('HINCRBYFLOAT', key('totals'), total, by or 1) end
local function announce(id) call('PUBLISH', key('changes'), id) end

-- A full Redis refuses a script only at its first write, and never refuses a removal.
local function evenWhenFull() call('DEL', key('nothing')) end
${BLOBS}
-- Names of the webhook tickets that the caller is to queue.
local owed = {}

local function oweWebhook(id, dueAt)
  local ticket = id .. '-' .. call('HINCRBY', key(id), 'deliveryTurn', 1)
  set(id, 'delivery', 'pending', 'deliveryTicket', ticket, 'nextAttemptAt', dueAt)
  call('ZADD', key('owed', 'webhooks'), dueAt, ticket)
  table.insert(owed, ticket)
end

local function unpark(ticket)
  local line = call('HGET', key('parked'), ticket)
  if not line then return end
  call('HDEL', key('parked'), ticket)
  call('ZREM', key(line), ticket)
  if call('EXISTS', key(line)) == 0 then call('SREM', key('lines'), line) end
end

local function forgetWebhook(id)
  local ticket = get(id, 'deliveryTicket') or ''
  unpark(ticket)
  call('ZREM', key('owed', 'webhooks'), ticket)
  call('HDEL', key(id), 'deliveryTicket', 'nextAttemptAt')
end

-- The account is that of Redis, or with 'bucket' that of the bucket.
local function setCharge(id, tenant, bytes, ...)
  local charges, stored = key('charges', ...), key('stored', ...)
  local owner, before = string.match(call('HGET', charges, id) or '', '(%S+) (%d+)')
  local more = bytes - (before or 0)
  if more == 0 then return end
  if bytes > 0 then call('HSET', charges, id, tenant .. ' ' .. bytes) else call('HDEL', charges, id) end
  if tonumber(call('ZINCRBY', stored, more, owner or tenant)) <= 0 then call('ZREM', stored, owner) end
end

local function uncharge(id)
  setCharge(id, nil, 0)
  setCharge(id, nil, 0, 'bucket')
end

-- Brings the tenant's accounts up to what is stored under an id now.
local function charge(id)
  local tenant = get(id, 'tenant')
  if not tenant then return uncharge(id) end
  local texts = call('HSTRLEN', key(id), 'spec') + call('HSTRLEN', key(id), 'jobIds')
  local inRedis, inBucket = blobBytes(id)
  setCharge(id, tenant, ${RECORD_BYTES} + texts + inRedis)
  setCharge(id, tenant, inBucket, 'bucket')
end

-- A tenant that has had nothing waiting comes back to the place that its last turn gave it.
local function awaitTurn(tenant, id)
  local priority = call('ZSCORE', key('owed', 'solve'), id)
  call('ZADD', key('tenant', tenant, 'waiting'), priority * ${PRIORITY_STEP} + get(id, 'sequence'), id)
  call('ZADD', key('turns'), 'NX', call('GET', key('tenant', tenant, 'turn')) or 0, tenant)
end

local function stopWaiting(tenant, id)
  call('ZREM', key('tenant', tenant, 'waiting'), id)
  if call('EXISTS', key('tenant', tenant, 'waiting')) == 0 then call('ZREM', key('turns'), tenant) end
end

-- Until a job ends, its result is the best allocation that was saved.
local function savedSummary(id)
  return hasBlob(id, 'result') and get(id, 'saved')
end

local function recordKeys(id)
  local names, upload = { key(id), key(id, 'deliveries'), get(id, 'idempotencyKey') or nil }, get(id, 'upload')
  if upload then table.insert(names, key(upload)) end
  return names
end

-- Lets a record expire. Until its webhook is settled, it must not.
local function retire(id)
  local expiresAt = get(id, 'expiresAt')
  call('ZADD', key('expiring'), expiresAt, get(id, 'tenant') .. ' ' .. id)
  for _, name in ipairs(recordKeys(id)) do call('PEXPIREAT', name, expiresAt) end
end

local function unlist(tenant, id)
  uncharge(id)
  dropSource(id)
  call('ZREM', key('expiring'), tenant .. ' ' .. id)
  call('ZREM', key('tenant', tenant, 'jobs'), id)
  for _, state in ipairs({ '${JOB_STATES.join("', '")}' }) do call('ZREM', key('tenant', tenant, 'jobs', state), id) end
end

local function conclude(id)
  set(id, 'finishedAt', now, 'expiresAt', now + get(id, 'retention'))
  if get(id, 'delivery') then oweWebhook(id, now) else retire(id) end
end

-- The job's batch, unless that has been erased.
local function batchOf(id)
  local batch = get(id, 'batchId')
  return batch and call('EXISTS', key(batch)) == 1 and batch
end

local function move(id, state)
  local tenant, from, batch = get(id, 'tenant'), get(id, 'state'), batchOf(id)
  if from then call('ZREM', key('tenant', tenant, 'jobs', from), id) end
  call('ZADD', key('tenant', tenant, 'jobs', state), get(id, 'sequence'), id)
  set(id, 'state', state)
  if from == 'queued' then stopWaiting(tenant, id) end
  if state == 'queued' then awaitTurn(tenant, id) end
  if from == 'running' then call('SREM', key('running'), id) end
  if state == 'running' then call('SADD', key('running'), id) end
  if batch then set(batch, id, state) end
  announce(id)
end

local function finish(id, state)
  call('ZREM', key('owed', 'solve'), id)
  local saved = not get(id, 'summary') and savedSummary(id)
  if saved then set(id, 'summary', saved) end
  call('HDEL', key(id), 'run', 'ticket', 'saved', 'awaitsRoom', 'idle', 'used')
  call('UNLINK', key(id, 'staged'))
  move(id, state)
  count('jobs:' .. state)
  if not get(id, 'summary') then dropBlob(id, 'result') end
  expireBlobs(id, now + get(id, 'retention'))
  local batch = batchOf(id)
  conclude(id)
  if batch and call('HINCRBY', key(batch), 'unfinished', -1) == 0 then
    conclude(batch)
    announce(batch)
  end
end
`;
