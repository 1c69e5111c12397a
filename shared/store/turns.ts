/**
 * Whose job is solved next. It is decided when a solver is free, and not by the order of the tickets: the tenant with the
 * fewest running jobs goes first, and of equals the one whose last turn is longest ago. A running job keeps the name of
 * the ticket that started it, so that the ticket leads back to it if its worker dies.
 */
import { randomUUID } from "node:crypto";
import { reply } from "./connection.js";
import { FORMATS, LATEST_FORMAT } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";
import { queueTickets, restoreLost } from "./tickets.js";

/** For scripts whose first argument is `abilityOf`. */
export const TURNS = `
local mostRunning, latestFormat = unpack(cjson.decode(ARGV[1]))
local jobOfTicket, runningOf, lacksRoom = {}, {}, {}
for _, id in ipairs(call('SMEMBERS', key('running'))) do
  local tenant, ticket, awaitsRoom = unpack(call('HMGET', key(id), 'tenant', 'ticket', 'awaitsRoom'))
  if tenant then
    jobOfTicket[ticket or id] = id
    runningOf[tenant] = (runningOf[tenant] or 0) + 1
    if awaitsRoom then lacksRoom[tenant] = true end
  else
    call('SREM', key('running'), id)
  end
end

-- A result that waits for room holds up its own tenant, whose further results would only wait too.
local function mayStart(tenant)
  return lacksRoom[tenant] and 0 or math.max(0, mostRunning - (runningOf[tenant] or 0))
end

local function isForAnother(id) return tonumber(get(id, 'format')) > latestFormat end

local function firstWaiting(tenant)
  while true do
    local id = call('ZRANGE', key('tenant', tenant, 'waiting'), 0, 0)[1]
    if id and get(id, 'state') == 'queued' then return id end
    stopWaiting(tenant, id or '')
    if not id then return nil end
  end
end

local function countStartable()
  local startable = 0
  for _, tenant in ipairs(call('ZRANGE', key('turns'), 0, -1)) do
    local id = firstWaiting(tenant)
    if id and not isForAnother(id) then
      startable = startable + math.min(mayStart(tenant), call('ZCARD', key('tenant', tenant, 'waiting')))
    end
  end
  return startable
end

-- Also returns a job that was passed over because this worker cannot read it.
local function takeTurn()
  local chosen, owner, passed
  for _, tenant in ipairs(call('ZRANGE', key('turns'), 0, -1)) do
    local running = runningOf[tenant] or 0
    local id = mayStart(tenant) > 0 and (not owner or running < runningOf[owner]) and firstWaiting(tenant)
    if id and isForAnother(id) then
      passed = id
    elseif id then
      chosen, owner = id, tenant
      if running == 0 then break end
    end
  end
  if not chosen then return nil, passed end
  local turn = call('INCR', key('turn'))
  call('SET', key('tenant', owner, 'turn'), turn)
  call('ZADD', key('turns'), turn, owner)
  return chosen
end
`;

const MOST_AT_ONCE = 500;

const demandScript = script<[startable: number, heldTickets: string[]]>(`
evenWhenFull()
${TURNS}
local held = {}
for ticket in pairs(jobOfTicket) do table.insert(held, ticket) end
return { countStartable(), held }
`);

/** How many jobs a tenant may have running, and the latest format that this process can solve. */
export function abilityOf({ settings, bucket }: Store): string {
  const mostRunning = settings.FAIRMATCH_MAX_RUNNING_JOBS ?? Number.MAX_SAFE_INTEGER;
  return JSON.stringify([mostRunning, bucket ? LATEST_FORMAT : FORMATS.inRedis]);
}

/** Sees that each running job has its ticket, and that there is one for each job that could start. */
export async function restoreSolveTickets(store: Store): Promise<void> {
  const [startable, held] = await demandScript(store.redis, abilityOf(store));
  const first = (id: string): { id: string; score: number } => ({ id, score: 0 });
  await restoreLost(store, "solve", held.map(first));
  if (startable === 0) return;
  const waiting = await reply(store.queues.solve.getJobCountByTypes("waiting", "prioritized"));
  const length = Math.min(startable - waiting, MOST_AT_ONCE);
  await queueTickets(
    store,
    "solve",
    Array.from({ length }, () => first(randomUUID())),
  );
}
