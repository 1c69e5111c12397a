import { Webhook } from "standardwebhooks";
import { type Agent, request } from "undici";
import { type Attempt, webhookIdOf } from "../../shared/service/webhook.js";
import { type Delivery, readDelivery, recordAttempt } from "../../shared/store/deliveries.js";
import { signingSecrets } from "../../shared/store/secrets.js";
import type { Store } from "../../shared/store/store.js";
import { persist } from "../consumer.js";
import { AddressRefused } from "./guard.js";

interface Answer extends Pick<Attempt, "status" | "error"> {
  /** Trying again would not help. */
  final: boolean;
}

const LONGEST_RETRY_AFTER_SECONDS = 86_400;

/** Makes one attempt, by the Standard Webhooks rules, and arranges the next if one is needed. */
export async function deliver(store: Store, agent: Agent, ticket: string, stopping: AbortSignal): Promise<void> {
  const { settings } = store;
  const delivery = await persist(() => readDelivery(store, ticket), stopping);
  if (!delivery) return;
  const secrets = await persist(() => signingSecrets(store, delivery.tenant), stopping);

  const at = new Date();
  const { final, retryAfter, ...answer } = await post(
    agent,
    delivery,
    secrets,
    settings.FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS,
  );
  const delivered = answer.status !== undefined && answer.status >= 200 && answer.status < 300;
  const attempt = { at: at.toISOString(), delivered, ...answer, milliseconds: Date.now() - at.getTime() };

  const wait = delivered || final ? undefined : settings.FAIRMATCH_WEBHOOK_RETRY_SECONDS.at(delivery.failures);
  const retryAt = wait === undefined ? undefined : Date.now() + millisecondsToWait(wait, retryAfter);
  await persist(() => recordAttempt(store, delivery, attempt, retryAt), stopping);

  const { type, data } = delivery.event;
  const facts = {
    [type === "batch.completed" ? "batchId" : "jobId"]: data.id,
    status: answer.status,
    reason: answer.error,
  };
  if (delivered) store.log.info(facts, "webhook delivered");
  else store.log.warn(facts, retryAt ? "webhook failed; it will be tried again" : "webhook failed for good");
}

/** With jitter, so that a receiver that comes back is not met by all its webhooks at once. */
function millisecondsToWait(scheduled: number, retryAfter = 0): number {
  const seconds = Math.max(scheduled, Math.min(retryAfter, LONGEST_RETRY_AFTER_SECONDS));
  return Math.round(seconds * 1000 * (1 + Math.random() / 5));
}

async function post(
  agent: Agent,
  { url, event }: Delivery,
  secrets: string[],
  timeoutSeconds: number,
): Promise<Answer & { retryAfter?: number }> {
  const body = JSON.stringify(event);
  const id = webhookIdOf(event.data.id);
  const now = new Date();
  const headers = {
    "content-type": "application/json",
    "user-agent": "fairmatch",
    "webhook-id": id,
    "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
    "webhook-signature": secrets.map((secret) => new Webhook(secret).sign(id, now, body)).join(" "),
  };
  const signal = AbortSignal.timeout(Math.round(timeoutSeconds * 1000));
  try {
    const response = await request(url, { dispatcher: agent, method: "POST", headers, body, signal });
    // Only the status counts. The body is neither waited for nor kept.
    response.body.dump({ limit: 65_536, signal }).catch(() => {});
    const status = response.statusCode;
    const error = status >= 300 && status < 400 ? "Redirects are not followed." : undefined;
    return { status, error, final: status === 410, retryAfter: Number(response.headers["retry-after"]) || undefined };
  } catch (error) {
    if (error instanceof AddressRefused) return { error: error.message, final: true };
    if (signal.aborted) return { error: `No answer within ${timeoutSeconds} s.`, final: false };
    const { code, name } = error as NodeJS.ErrnoException;
    return { error: `The request failed: ${code ?? name}.`, final: false };
  }
}
