/**
 * A tenant's webhooks are signed with the first of these that exists: the secret it got by rotating, its own entries in
 * the settings, the settings' entries for all tenants, and a secret generated on first need.
 *
 * The fields of its hash, of which earlier releases know the first three rows:
 *
 *   generated
 *   rotated                 the current secret
 *   previous, overlapEnds   the one before it, and until when that signs
 *   until:<secret>          the same for each earlier one
 *   replays                 JSON: the latest rotations that had an `Idempotency-Key`, newest first
 *
 * As an earlier secret, "" stands for whatever signed before the first rotation.
 */
import { randomBytes } from "node:crypto";
import type { Settings } from "../service/settings.js";
import type { WebhookSecret } from "../service/webhook.js";
import { reply } from "./connection.js";
import { digestOf, key } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";

export type Rotation =
  { outcome: "rotated" | "replayed"; secret: string } | { outcome: "key_reused" } | { outcome: "too_many" };

/** Each adds 48 bytes to the signature's header, and web servers commonly take 8 KB. */
export const MOST_EARLIER_SECRETS = 32;
const MOST_REPLAYS = 100;
const REPLAY_MS = 86_400_000;
const UNTIL = "until:";
/** As Standard Webhooks has it. */
const SECRET_BYTES = { least: 24, most: 64 };

const generateScript = script<string>(`
evenWhenFull()
call('HSETNX', ARGV[1], 'generated', ARGV[2])
return call('HGET', ARGV[1], 'generated')
`);

const rotateScript = script<[Rotation["outcome"], secret: string]>(`
local name, secret, overlap, digest = ARGV[1], ARGV[2], tonumber(ARGV[3]), ARGV[4]
local rotated, previous, overlapEnds, replays = unpack(call('HMGET', name, 'rotated', 'previous', 'overlapEnds', 'replays'))

local remembered = {}
if digest ~= '' then table.insert(remembered, { digest = digest, secret = secret, overlap = overlap, at = now }) end
for _, replay in ipairs(cjson.decode(replays or '[]')) do
  if now - replay.at < ${REPLAY_MS} then
    if replay.digest == digest then return { replay.overlap == overlap and 'replayed' or 'key_reused', replay.secret } end
    if #remembered < ${MOST_REPLAYS} then table.insert(remembered, replay) end
  end
end

local function goesOn(ends) return overlap > 0 and tonumber(ends) > now end
local keepsPrevious = rotated and goesOn(overlapEnds)
-- How many earlier secrets will sign, and the fields to remove.
local signing, ended = keepsPrevious and 2 or 1, { 'replays' }
local fields = call('HGETALL', name)
for i = 1, #fields, 2 do
  if string.find(fields[i], '^${UNTIL}') then
    if goesOn(fields[i + 1]) then signing = signing + 1 else table.insert(ended, fields[i]) end
  end
end
if signing > ${MOST_EARLIER_SECRETS} then return { 'too_many' } end

-- Revoked is 0 and not now, for a worker whose clock is behind.
call('HSET', name, 'previous', rotated or '', 'rotated', secret, 'overlapEnds', overlap > 0 and now + overlap or 0)
call('HDEL', name, unpack(ended))
if keepsPrevious then call('HSET', name, '${UNTIL}' .. previous, overlapEnds) end
if #remembered > 0 then call('HSET', name, 'replays', cjson.encode(remembered)) end
return { 'rotated', secret }
`);

const secretsKey = (tenant: string): string => key("tenant", tenant, "secrets");
const newSecret = (): string => `whsec_${randomBytes(32).toString("base64")}`;

function fromSettings({ settings }: Store, tenant: string): string[] {
  const entriesOf = (name: string): string[] =>
    settings.FAIRMATCH_WEBHOOK_SECRET.filter((entry) => entry.tenant === name).map(({ secret }) => secret);
  const own = entriesOf(tenant);
  return own.length > 0 ? own : entriesOf("");
}

async function beforeRotation(store: Store, tenant: string): Promise<string[]> {
  const configured = fromSettings(store, tenant);
  return configured.length > 0 ? configured : [await generateScript(store.redis, secretsKey(tenant), newSecret())];
}

/** Every secret that is to sign, the current one first. */
export async function signingSecrets(store: Store, tenant: string): Promise<string[]> {
  const { rotated, previous, overlapEnds, ...others } = await reply(store.redis.hgetall(secretsKey(tenant)));
  if (!rotated) return beforeRotation(store, tenant);
  const earlier = Object.entries({ [UNTIL + previous]: overlapEnds, ...others })
    .filter(([field, ends]) => field.startsWith(UNTIL) && Date.now() < Number(ends))
    .map(([field]) => field.slice(UNTIL.length));
  return [rotated, ...(await Promise.all(earlier.map((secret) => secret || beforeRotation(store, tenant)))).flat()];
}

export async function showSecret(store: Store, tenant: string): Promise<WebhookSecret> {
  const [secret] = await signingSecrets(store, tenant);
  return fromSettings(store, tenant).includes(secret) ? { source: "settings" } : { source: "tenant", secret };
}

/**
 * Gives the tenant a new secret of its own. The one before goes on signing beside it for `overlapSeconds`, and earlier
 * ones until their own ends; 0 ends them all. Any other outcome than `rotated` has changed nothing.
 */
export async function rotateSecret(
  { redis }: Store,
  tenant: string,
  overlapSeconds: number,
  idempotencyKey?: string,
): Promise<Rotation> {
  const digest = idempotencyKey ? digestOf(idempotencyKey) : "";
  const overlap = Math.ceil(overlapSeconds * 1000);
  const [outcome, secret] = await rotateScript(redis, secretsKey(tenant), newSecret(), overlap, digest);
  return outcome === "rotated" || outcome === "replayed" ? { outcome, secret } : { outcome };
}

/** A warning for each secret in the settings that is too short or too long. None holds the secret. */
export function secretWarnings({ FAIRMATCH_WEBHOOK_SECRET: entries }: Settings): string[] {
  const { least, most } = SECRET_BYTES;
  return entries.flatMap(({ secret }, index) => {
    const bytes = Buffer.byteLength(secret.slice("whsec_".length), "base64");
    if (bytes >= least && bytes <= most) return [];
    const fault = `the secret is too ${bytes < least ? "short" : "long"}`;
    return `FAIRMATCH_WEBHOOK_SECRET, entry ${index + 1}: ${fault}. Standard Webhooks asks for ${least} to ${most} bytes.`;
  });
}
