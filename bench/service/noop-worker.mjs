// The bare queue that the service is compared with.
import { Worker } from "bullmq";
import { Redis } from "ioredis";

new Worker("noop", async () => {}, { connection: new Redis(process.env.REDIS_URL, { maxRetriesPerRequest: null }) });
