import { Webhook } from "standardwebhooks";
import { type Dispatcher, request } from "undici";
import { type Attempt, webhookIdOf } from "../../shared/service/webhook.js";
import type { Delivery } from "../../shared/store/deliveries.js";
import { AddressRefused } from "./guard.js";

export interface Answer extends Pick<Attempt, "status" | "error"> {
  /** Trying again would not help. */
  final: boolean;
  /** In seconds from now. */
  retryAfter?: number;
}

const LONGEST_RETRY_AFTER_SECONDS = 86_400;

/** Makes one attempt, by the Standard Webhooks rules. */
export async function post(
  agent: Dispatcher,
  { url, event }: Delivery,
  secrets: string[],
  timeoutSeconds: number,
): Promise<Answer> {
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
    return { status, error, final: status === 410, retryAfter: secondsOf(response.headers["retry-after"]) };
  } catch (error) {
    if (error instanceof AddressRefused) return { error: error.message, final: true };
    if (signal.aborted) return { error: `No answer within ${timeoutSeconds} s.`, final: false };
    const { code, name } = error as NodeJS.ErrnoException;
    return { error: `The request failed: ${code ?? name}.`, final: false };
  }
}

function secondsOf(header: string | string[] = ""): number | undefined {
  const [text] = [header].flat();
  // The oldest of HTTP's three forms of date names no zone, and means GMT all the same.
  const date = Date.parse(text.endsWith("GMT") ? text : `${text} GMT`);
  const seconds = Number.isNaN(Number(text)) ? (date - Date.now()) / 1000 : Number(text);
  return seconds > 0 ? Math.min(seconds, LONGEST_RETRY_AFTER_SECONDS) : undefined;
}
