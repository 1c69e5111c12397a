import type { Dispatcher } from "undici";
import { type Delivery, postpone, readDelivery, recordAttempt } from "../../shared/store/deliveries.js";
import { linesOf, markGone, pause, readStanding } from "../../shared/store/endpoints.js";
import { callNext, park } from "../../shared/store/lines.js";
import { signingSecrets } from "../../shared/store/secrets.js";
import type { Store } from "../../shared/store/store.js";
import { persist } from "../consumer.js";
import { type Answer, post } from "./post.js";
import type { Slots } from "./slots.js";

export interface Courier {
  store: Store;
  agent: Dispatcher;
  slots: Slots;
  stopping: AbortSignal;
}

/** By Standard Webhooks, these ask the sender to slow down. */
const OVERLOADED = [429, 502, 504];
/** Unless the receiver names a time. One event's later waits are hours, which the others need not share. */
const LONGEST_PAUSE_SECONDS = 60;

const GONE: Answer = { error: "Not sent: this URL has answered 410 Gone. Send it again to try anyway.", final: true };

/** Makes one attempt at a webhook, unless its endpoint is paused or has no slot. */
export async function deliver(courier: Courier, ticket: string): Promise<void> {
  const { store, slots, stopping } = courier;
  const delivery = await persist(() => readDelivery(store, ticket), stopping);
  if (!delivery) return;
  const { isGone, pausedUntil } = await persist(() => readStanding(store, delivery), stopping);
  const lines = linesOf(delivery);
  const moveOn = (among: readonly string[] = lines): Promise<void> => {
    const open = slots.withRoom(lines).filter((line) => among.includes(line));
    return persist(() => callNext(store, open), stopping);
  };
  const full = lines.findIndex((line) => !slots.withRoom(lines).includes(line));

  if (isGone) await record(courier, delivery, new Date(), GONE);
  else if (pausedUntil > Date.now()) {
    await persist(() => postpone(store, delivery, jittered((pausedUntil - Date.now()) / 1000)), stopping);
  } else if (full >= 0) {
    await persist(() => park(store, ticket, lines[full]), stopping);
    // It may have been called from a wider line, whose slot is then still free.
    return moveOn(lines.slice(full + 1));
  } else await slots.hold(lines, () => moveOn().then(() => attempt(courier, delivery)));
  await moveOn();
}

async function attempt(courier: Courier, delivery: Delivery): Promise<void> {
  const { store, agent, stopping } = courier;
  const { FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS: timeout, FAIRMATCH_WEBHOOK_RETRY_SECONDS: waits } = store.settings;
  const secrets = await persist(() => signingSecrets(store, delivery.tenant), stopping);
  const at = new Date();
  const answer = await post(agent, delivery, secrets, timeout);
  const { status = 0, retryAfter } = answer;
  if (status === 410) await persist(() => markGone(store, delivery), stopping);
  else if (!isSuccess(answer) && (retryAfter || OVERLOADED.includes(status))) {
    const seconds = retryAfter ?? Math.min(waits[Math.min(delivery.failures, waits.length - 1)], LONGEST_PAUSE_SECONDS);
    await persist(() => pause(store, delivery, Math.round(Date.now() + 1000 * seconds)), stopping);
  }
  await record(courier, delivery, at, answer);
}

/** Logs an attempt, and arranges the next if one is needed. */
async function record({ store, stopping }: Courier, delivery: Delivery, at: Date, answer: Answer): Promise<void> {
  const { status, error, final, retryAfter = 0 } = answer;
  const delivered = isSuccess(answer);
  const entry = { at: at.toISOString(), delivered, status, error, milliseconds: Date.now() - at.getTime() };
  const wait = delivered || final ? undefined : store.settings.FAIRMATCH_WEBHOOK_RETRY_SECONDS.at(delivery.failures);
  const retryAt = wait === undefined ? undefined : jittered(Math.max(wait, retryAfter));
  await persist(() => recordAttempt(store, delivery, entry, retryAt), stopping);

  const { type, data } = delivery.event;
  const facts = { [type === "batch.completed" ? "batchId" : "jobId"]: data.id, status, reason: error };
  if (delivered) store.log.info(facts, "webhook delivered");
  else store.log.warn(facts, retryAt ? "webhook failed; it will be tried again" : "webhook failed for good");
}

const isSuccess = ({ status = 0 }: Answer): boolean => status >= 200 && status < 300;

/** The time after so many seconds and up to a fifth more, so that a receiver is not met by all its webhooks at once. */
function jittered(seconds: number): number {
  return Date.now() + Math.ceil(seconds * 1000 * (1 + Math.random() / 5));
}
