import { JOB_STATES } from "../service/job.js";
import { PREFIX } from "./keys.js";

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

-- Names of the webhook tickets that the caller is to queue.
local owed = {}

local function oweWebhook(id, dueAt)
  local ticket = id .. '-' .. call('HINCRBY', key(id), 'deliveryTurn', 1)
  set(id, 'delivery', 'pending', 'deliveryTicket', ticket, 'nextAttemptAt', dueAt)
  call('ZADD', key('owed', 'webhooks'), dueAt, ticket)
  table.insert(owed, ticket)
end

local function forgetWebhook(id)
  call('ZREM', key('owed', 'webhooks'), get(id, 'deliveryTicket') or '')
  call('HDEL', key(id), 'deliveryTicket', 'nextAttemptAt')
end

local function recordKeys(id)
  return { key(id), key(id, 'deliveries'), get(id, 'idempotencyKey') or nil }
end

-- Lets a record expire. Until its webhook is settled, it must not.
local function retire(id)
  local expiresAt = get(id, 'expiresAt')
  call('ZADD', key('expiring'), expiresAt, get(id, 'tenant') .. ' ' .. id)
  for _, name in ipairs(recordKeys(id)) do call('PEXPIREAT', name, expiresAt) end
end

local function unlist(tenant, id)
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
  if from == 'running' then call('SREM', key('running'), id) end
  if state == 'running' then call('SADD', key('running'), id) end
  if batch then set(batch, id, state) end
  announce(id)
end

local function finish(id, state)
  call('ZREM', key('owed', 'solve'), id)
  call('HDEL', key(id), 'run')
  move(id, state)
  count('jobs:' .. state)
  local expiresAt = now + get(id, 'retention')
  call('PEXPIREAT', key(id, 'instance'), expiresAt)
  if get(id, 'summary') then call('PEXPIREAT', key(id, 'result'), expiresAt) else call('UNLINK', key(id, 'result')) end
  local batch = batchOf(id)
  conclude(id)
  if batch and call('HINCRBY', key(batch), 'unfinished', -1) == 0 then
    conclude(batch)
    announce(batch)
  end
end
`;
