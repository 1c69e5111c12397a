import { streamSSE } from "hono/streaming";
import * as z from "zod";
import { hasEnded } from "../../shared/service/job.js";
import { toJob } from "../../shared/store/records.js";
import { Problem } from "../problem.js";
import { type App, route } from "./route.js";
import { follow, subjectOf } from "./subject.js";

/** Proxies close a connection that has long been silent. */
const KEEP_ALIVE_MS = 15_000;
/** An `EventSource` connects again by itself when a stream ends early. */
const LONGEST_STREAM_SECONDS = 86_400;

export function eventRoutes(app: App): void {
  route(
    app,
    {
      operationId: "followJob",
      method: "get",
      path: "/v1/jobs/{id}/events",
      tag: "Jobs",
      summary: "Follow a job by server-sent events",
      responses: {
        200: {
          description: "`progress` events, then one named by the final state. The data of each is the job.",
          content: { "text/event-stream": { schema: z.string() } },
        },
      },
    },
    async (c) => {
      const first = await subjectOf(c, "job");
      c.header("x-accel-buffering", "no");
      // Nobody would read the stream, and so it would never end.
      if (c.req.method === "HEAD") return c.body(null, 200, { "content-type": "text/event-stream" });
      return streamSSE(c, async (stream) => {
        const keepAlive = setInterval(() => stream.write(": waiting\n\n"), KEEP_ALIVE_MS);
        let sent = "";
        try {
          for await (const record of follow(c, first, "job", LONGEST_STREAM_SECONDS)) {
            const job = toJob(record);
            const data = JSON.stringify(job);
            if (data !== sent) await stream.writeSSE({ event: hasEnded(job) ? job.state : "progress", data });
            sent = data;
          }
        } catch (error) {
          if (error instanceof Problem)
            await stream.writeSSE({ event: "deleted", data: JSON.stringify({ id: first.id }) });
        } finally {
          clearInterval(keepAlive);
        }
      });
    },
  );
}
