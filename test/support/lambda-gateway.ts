import { createServer, type IncomingMessage } from "node:http";
import { buffer } from "node:stream/consumers";
import { listen } from "../../shared/service/listen.js";
import { InvocationError, type TestFunction } from "./lambda.js";
import { functionUrl, type Shape } from "./lambda-events.js";

interface Reply {
  status: number;
  headers?: Record<string, string[]>;
  body?: Buffer;
}

/** A front on loopback, for a function whose time-out is `seconds`. Its `url` ends in the stage, if it has one. */
export async function startGateway(fn: Pick<TestFunction, "invoke">, shape: Shape = functionUrl(), seconds = 30) {
  const seen: { method?: string; path: string; bytes: number; status: number }[] = [];

  async function pass({ method, url = "", headersDistinct }: IncomingMessage, body: Buffer): Promise<Reply> {
    const { prefix, mostBytes = Infinity, mostSeconds = Infinity } = shape;
    const rest = url.slice(prefix.length);
    if (!url.startsWith(prefix) || !/^($|[/?])/.test(rest)) return { status: 404 };
    const event = shape.eventOf({ method, path: rest.replace(/^\/?/, "/"), headers: headersDistinct, body });
    if (Buffer.byteLength((event as { body?: string }).body ?? "") > mostBytes) return { status: 413 };
    const startedAt = Date.now();
    try {
      const answer = await fn.invoke(event, seconds);
      if (Date.now() - startedAt > mostSeconds * 1000) return { status: 504 };
      if (!answer?.statusCode || Buffer.byteLength(JSON.stringify(answer)) > mostBytes) return { status: 502 };
      const fields = shape.headerFields.flatMap((field) => Object.entries(answer[field] ?? {}));
      return {
        status: answer.statusCode,
        headers: Object.fromEntries(fields.map(([name, values]) => [name.toLowerCase(), [values].flat() as string[]])),
        body: Buffer.from(answer.body ?? "", answer.isBase64Encoded && !shape.textOnly ? "base64" : "utf8"),
      };
    } catch (error) {
      return { status: error instanceof InvocationError && error.reason === "event_too_large" ? 413 : 502 };
    }
  }

  const server = createServer(async (request, response) => {
    const sent = await buffer(request).catch(() => undefined);
    if (!sent) return;
    const { status, headers = {}, body } = await pass(request, sent);
    seen.push({ method: request.method, path: `${request.url}`, bytes: sent.length, status });
    if (request.method !== "HEAD") delete headers["content-length"];
    response.writeHead(status, headers).end(body);
  });
  const url = (await listen(server, "127.0.0.1", 0)) + shape.prefix;
  return { url, seen, stop: () => server.close().closeAllConnections() };
}

export type TestGateway = Awaited<ReturnType<typeof startGateway>>;
