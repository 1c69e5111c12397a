import { Webhook } from "standardwebhooks";
import type { WebhookEvent } from "../shared/service/webhook.js";

/**
 * The event, if `body` is signed with `secret` and is at most five minutes old. Throws otherwise.
 * `body` must be as it arrived, not parsed and written again.
 */
export function verifyWebhook(
  secret: string,
  body: string | Uint8Array,
  headers: Headers | Record<string, string | string[] | undefined>,
): WebhookEvent {
  const plain = headers instanceof Headers ? Object.fromEntries(headers) : (headers as Record<string, string>);
  return new Webhook(secret).verify(typeof body === "string" ? body : Buffer.from(body), plain) as WebhookEvent;
}
