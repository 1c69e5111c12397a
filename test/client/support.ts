import { createServer, request as forward, type IncomingMessage, type ServerResponse } from "node:http";
import type { TestContext } from "vitest";
import { type ClientOptions, FairmatchClient } from "../../client/index.js";
import { listen } from "../../shared/service/listen.js";

export type Handler = (response: ServerResponse, request: IncomingMessage) => unknown;
type Context = Pick<TestContext, "onTestFinished">;

/** A server on loopback with a client of its own. Requests are `seen`, but for health `checks`, which get `health`. */
export async function serving(
  { onTestFinished }: Context,
  answers: Handler[],
  { health = silence, ...options }: Partial<ClientOptions> & { health?: Handler } = {},
) {
  const seen: IncomingMessage[] = [];
  const checks: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    if (request.url === "/healthz") {
      checks.push(request);
      return health(response, request);
    }
    // The last answer is given from then on.
    answers[Math.min(seen.push(request), answers.length) - 1](response, request);
  });
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const url = await listen(server, "127.0.0.1", 0);
  const keys = () => seen.map(({ headers }) => headers["idempotency-key"]);
  return { url, seen, checks, keys, stop, client: new FairmatchClient({ url: `${url}/`, ...options }) };
}

export const silence: Handler = () => {};
export const drop: Handler = (response) => response.destroy();
export const saying =
  (status: number, body = "", headers = {}): Handler =>
  (response) =>
    response.writeHead(status, headers).end(body);
export const halfAnswer: Handler = (response) => response.writeHead(200, { "content-length": 99 }).write('{"id":');
export const dropInBody: Handler = (response, request) => {
  halfAnswer(response, request);
  response.socket?.end();
};

/** Passes a request on to `url`. With `instead`, the answer is lost, and the client gets that. */
export const through =
  (url: string, instead?: Handler): Handler =>
  (response, request) => {
    const { method, headers } = request;
    const onward = forward(url + request.url, { method, headers }, (answer) => {
      if (instead) answer.resume().on("end", () => instead(response, request));
      else answer.pipe(response.writeHead(answer.statusCode as number, answer.headers));
    });
    request.pipe(onward.on("error", () => response.destroy()));
    response.on("close", () => onward.destroy());
  };
