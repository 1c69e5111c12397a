import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { listen } from "../../shared/service/listen.js";
import { until } from "./until.js";

export interface Received {
  path: string;
  body: string;
  headers: IncomingHttpHeaders;
  event: { type: string; timestamp: string; data: { id: string } };
}

type Answer = (response: ServerResponse, count: number) => unknown;

/** A webhook receiver on loopback. `answer` is told how many requests have come, this one included. */
export async function startReceiver(answer: Answer = (response) => response.end(), port = 0) {
  const received: Received[] = [];
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    answer(
      response,
      received.push({ path: request.url ?? "", body, headers: request.headers, event: JSON.parse(body) }),
    );
  });
  const url = await listen(server, "127.0.0.1", port);
  const about = (id: string) => received.filter(({ event }) => event.data.id === id);
  return {
    url,
    received,
    about,
    /** Waits for the `count`th webhook about a job or batch. */
    next: (id: string, count = 1) => until(() => about(id)[count - 1], `webhook ${count} about ${id}`),
    stop: () => {
      server.close();
      server.closeAllConnections();
    },
  };
}
