export type { Instance } from "../shared/instance/schema.js";
export type { Result } from "../shared/result.js";
export type { Batch, Job, JobPage, JobState } from "../shared/service/job.js";
export type { BatchRequest, JobRequest, Validation } from "../shared/service/submission.js";
export type { WebhookEvent } from "../shared/service/webhook.js";
export { type CallOptions, FairmatchClient, type SubmitOptions, type WaitOptions } from "./client.js";
export { ApiError } from "./errors.js";
export type { ClientOptions } from "./transport.js";
export { verifyWebhook } from "./webhook.js";
