export type { Instance } from "../shared/instance/schema.js";
export type { Notice } from "../shared/notices.js";
export type { Result } from "../shared/result.js";
export type { Batch, Job, JobPage, JobState } from "../shared/service/job.js";
export type { Changes, RerunRequest } from "../shared/service/rerun.js";
export type { BatchRequest, JobRequest, Upload, Validation } from "../shared/service/submission.js";
export type { DeliveryLog, WebhookEvent, WebhookSecret } from "../shared/service/webhook.js";
export type { WhyNotRequest } from "../shared/service/why-not.js";
export type { Source } from "../shared/source.js";
export type { Preview } from "../shared/tables/preview-schema.js";
export type { ExportTable, ResultTable } from "../shared/tables/result-tables.js";
export type { WhyNot } from "../shared/why-not.js";
export {
  type CallOptions,
  FairmatchClient,
  type Health,
  type RotateOptions,
  type SubmitOptions,
  type Uploaded,
  type WaitOptions,
} from "./client.js";
export { ApiError } from "./errors.js";
export type { ClientOptions } from "./transport.js";
export { verifyWebhook } from "./webhook.js";
