/** The scripts' side of blobs, wherever those are. */
import { FORMATS } from "../keys.js";

/** A part of the library. A record's `objects` has `{ object, bytes }` by name; a copy for a download has no `bytes`. */
export const BLOBS = `
local BLOB_NAMES = { 'instance', 'source', 'result', 'body' }

local function objectsOf(id) return cjson.decode(get(id, 'objects') or '{}') end
local function eraseAt(time, object) call('ZADD', key('erasing'), time, object) end
local function erasureOf(object) return tonumber(call('ZSCORE', key('erasing'), object)) end
local function hasBlob(id, name) return call('EXISTS', key(id, name)) == 1 or objectsOf(id)[name] ~= nil end

local function isAttached(object)
  for _, entry in pairs(objectsOf(string.match(object, '/(%a+_%x+)/') or 'nothing')) do
    if entry.object == object then return true end
  end
  return false
end

-- In Redis, where all pieces but the last have one length, and in the bucket.
local function blobBytes(id)
  local inRedis, inBucket = 0, 0
  for _, name in ipairs(BLOB_NAMES) do
    local blob = key(id, name)
    local last = call('HLEN', blob) - 1
    if last >= 0 then inRedis = inRedis + last * call('HSTRLEN', blob, 0) + call('HSTRLEN', blob, last) end
  end
  for _, entry in pairs(objectsOf(id)) do inBucket = inBucket + (entry.bytes or 0) end
  return inRedis, tonumber(get(id, 'expiresAt') or now + 1) > now and inBucket or 0
end

-- Objects that the caller may erase at once, ahead of the sweeper.
local dropped = {}

local function dropBlob(id, name)
  call('UNLINK', key(id, name))
  local objects = objectsOf(id)
  if not objects[name] then return end
  eraseAt(0, objects[name].object)
  table.insert(dropped, objects[name].object)
  objects[name] = nil
  set(id, 'objects', cjson.encode(objects))
end

local function dropBlobs(id)
  for _, name in ipairs(BLOB_NAMES) do dropBlob(id, name) end
  for name in pairs(objectsOf(id)) do dropBlob(id, name) end
  call('UNLINK', key(id, 'staged'))
end

local function dropSource(id)
  if call('ZREM', key('sources'), id) == 1 then dropBlob(id, 'source') end
end

local function expireBlobs(id, time)
  for _, name in ipairs(BLOB_NAMES) do call('PEXPIREAT', key(id, name), time) end
  for _, entry in pairs(objectsOf(id)) do
    -- A copy that has no time has been erased already.
    local own = erasureOf(entry.object)
    if own or entry.bytes then eraseAt(math.min(time, own or time), entry.object) end
  end
end
`;

/** For scripts that take a `Staged`. A restart of Redis may have lost pieces, and a slow writer's object may be erased. */
export const ATTACHING = `
local function isStaged(id, staged)
  if staged.object then return (erasureOf(staged.object) or 0) > now end
  return staged.rider ~= nil or call('HLEN', key(id, staged.slot or 'staged')) == staged.pieces
end

local function setObject(id, name, entry)
  local objects = objectsOf(id)
  objects[name] = entry
  set(id, 'objects', cjson.encode(objects))
end

local function attach(id, name, staged)
  dropBlob(id, name)
  if staged.object then
    call('ZREM', key('erasing'), staged.object)
    setObject(id, name, staged)
    set(id, 'format', ${FORMATS.inBucket})
  elseif staged.rider then
    call('HSET', key(id, name), 0, ARGV[#ARGV - staged.rider])
  else
    call('RENAME', key(id, staged.slot), key(id, name))
    call('PERSIST', key(id, name))
  end
end
`;

/** For scripts that stage. */
export const MAY_WRITE = `
local function mayWrite(id, token) return token == '' or get(id, 'run') == token end
`;
