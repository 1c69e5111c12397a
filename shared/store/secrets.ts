/**
 * A tenant's webhooks are signed with the first of these that exists: the secret it got by rotating, its own entries in
 * the settings, the settings' entries for all tenants, and a secret generated on first need.
 */
import { randomBytes } from "node:crypto";
import type { WebhookSecret } from "../service/webhook.js";
import { reply } from "./connection.js";
import { key } from "./keys.js";
import { script } from "./script.js";
import type { Store } from "./store.js";

const generateScript = script<string>(`
evenWhenFull()
call('HSETNX', ARGV[1], 'generated', ARGV[2])
return call('HGET', ARGV[1], 'generated')
`);

const rotateScript = script(`
call('HSET', ARGV[1], 'previous', call('HGET', ARGV[1], 'rotated') or '', 'rotated', ARGV[2], 'overlapEnds', ARGV[3])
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
  const { rotated, previous, overlapEnds } = await reply(store.redis.hgetall(secretsKey(tenant)));
  if (!rotated) return beforeRotation(store, tenant);
  if (Date.now() >= Number(overlapEnds)) return [rotated];
  return [rotated, ...(previous ? [previous] : await beforeRotation(store, tenant))];
}

export async function showSecret(store: Store, tenant: string): Promise<WebhookSecret> {
  const [secret] = await signingSecrets(store, tenant);
  return fromSettings(store, tenant).includes(secret) ? { source: "settings" } : { source: "tenant", secret };
}

/** Gives the tenant a new secret of its own. The one before goes on signing beside it for `overlapSeconds`. */
export async function rotateSecret(store: Store, tenant: string, overlapSeconds: number): Promise<WebhookSecret> {
  const secret = newSecret();
  await rotateScript(store.redis, secretsKey(tenant), secret, Date.now() + overlapSeconds * 1000);
  return { source: "tenant", secret };
}
