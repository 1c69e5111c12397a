/**
 * Redis does not undo a script that fails, so one that met a denied command would leave half of its work. Each script,
 * ours or BullMQ's, therefore first makes sure of every command that its source names.
 */
import { PREFIX } from "../keys.js";

/**
 * The bare prefix, which is never stored. An ACL pattern that covers it covers all our keys. And while a cluster moves our
 * slot, it refuses a script that declares an absent key, which would otherwise run on half of the data.
 */
export const ANY_KEY = `${PREFIX}:`;

/** `call('NAME', …)` or BullMQ's `rcall`. BullMQ also passes the two ways to push as values. */
const COMMAND = /call\(\s*['"](\w+)['"]|['"]([LR]PUSH)['"]/g;

export function commandsIn(lua: string): string[] {
  return [...new Set(Array.from(lua.matchAll(COMMAND), ([, called, passed]) => (called ?? passed).toUpperCase()))];
}

/**
 * Lua that ends the script with NOPERM unless each command in the table `names` is allowed.
 *
 * Redis 7 can be asked. Redis 6 cannot, so each command is tried on the spare key, and none of that is replicated. But
 * any write lets the rest of a script pass on a full Redis, so there nothing is tried. Both look at the number of
 * arguments first, hence the loops.
 */
export const requiring = (names: string): string => `
do
  local spare, denied = '${ANY_KEY}', {}
  local args = { spare, spare, spare, spare, spare }
  local function failure(...)
    local answer = redis.pcall(...)
    return type(answer) == 'table' and answer.err or ''
  end
  local function ask(name)
    for count = #args, 0, -1 do
      local understood, allowed = pcall(redis.acl_check_cmd, name, unpack(args, 1, count))
      if understood then return allowed end
    end
  end
  local function try(name)
    for count = #args, 0, -1 do
      local said = failure(name, unpack(args, 1, count))
      if not said:find('Wrong number of args') then return not said:find('The user executing the script') end
    end
    return true
  end
  local function check(allows)
    for _, name in ipairs(${names}) do
      if not allows(name) then table.insert(denied, name) end
    end
  end
  if redis.acl_check_cmd then
    check(ask)
  elseif not failure('SET', unpack(args)):find('OOM') and pcall(redis.set_repl, redis.REPL_NONE) then
    check(try)
    failure('DEL', spare)
    redis.set_repl(redis.REPL_ALL)
  end
  if #denied > 0 then
    return redis.error_reply("NOPERM no permission to run the '" .. table.concat(denied, ' ') .. "' commands")
  end
end
`;

/** The script, made to run whole or not at all. PUBLISH may fail, since watchers also poll. */
export function guarded(lua: string): string {
  const needed = commandsIn(lua).filter((name) => name !== "PUBLISH");
  const table = `{ ${needed.map((name) => `'${name}'`).join(", ")} }`;
  return requiring(table) + lua.replace(/\b(?:redis\.)?call\('PUBLISH'/g, "redis.pcall('PUBLISH'");
}

/**
 * The commands that this process needs, for the checks. Scripts add their own. Of those that are sent singly, any that
 * is missing here is added when Redis first denies it.
 */
export const NEEDED = new Set(["EXISTS", "HGETALL", "LRANGE", "ZREVRANGEBYSCORE", "ZSCAN"]);

export function need(commands: string[]): void {
  for (const name of commands) if (name !== "PUBLISH" && !name.startsWith("EVAL")) NEEDED.add(name);
}
