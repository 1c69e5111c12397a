import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ApiError, FairmatchClient } from "../../client/index.js";
import { listen } from "../../shared/service/listen.js";
import { pinned, SMALL } from "../support/instances.js";
import { startApiOnly, type TestService } from "../support/service.js";

let service: TestService;
beforeAll(async () => {
  service = await startApiOnly();
});
afterAll(() => service.stop());

/** A server that gives these answers in turn. */
async function scripted(...answers: ((response: ServerResponse) => unknown)[]) {
  const seen: IncomingHttpHeaders[] = [];
  const server = createServer((request, response) => answers[seen.push(request.resume().headers) - 1](response));
  onTestFinished(() => server.close().closeAllConnections());
  return { seen, client: new FairmatchClient({ url: `${await listen(server, "127.0.0.1", 0)}/` }) };
}

test("a refusal keeps its code and issues", async () => {
  const refused = service.client.submit({ instance: { ...SMALL, tolerance: -1 } });
  await expect(refused).rejects.toBeInstanceOf(ApiError);
  await expect(refused).rejects.toMatchObject({ status: 422, code: "invalid_instance", issues: [{ value: -1 }] });
});

test("a large request goes through, gzipped", async () => {
  expect((await service.client.validate({ instance: pinned(10_000) })).size.people).toBe(10_000);
});

test("waiting reports progress, and can be abandoned", async () => {
  const { id } = await service.client.submit({ instance: SMALL });
  const abandon = new AbortController();
  const waiting = service.client.wait(id, { signal: abandon.signal, onProgress: ({ state }) => abandon.abort(state) });
  await expect(waiting).rejects.toBe("queued");
});

test("a busy server and a broken connection are tried again with the same Idempotency-Key", async () => {
  const { seen, client } = await scripted(
    (response) => response.writeHead(503, { "retry-after": 1 }).end(),
    (response) => response.destroy(),
    (response) => response.writeHead(202).end('{"id":"job_1"}'),
  );
  expect((await client.submit({ instance: SMALL })).id).toBe("job_1");
  expect(seen.map((headers) => headers["idempotency-key"])).toEqual(Array(3).fill(expect.stringMatching(/./)));
  expect(new Set(seen.map((headers) => headers["idempotency-key"])).size).toBe(1);
});

test.each([
  ["a server that has never answered", (response: ServerResponse) => response.destroy(), { code: "unreachable" }],
  [
    "a wait beyond its patience",
    (response: ServerResponse) => response.writeHead(429, { "retry-after": 999 }).end(),
    { status: 429 },
  ],
  [
    "a proxy's own page",
    (response: ServerResponse) => response.writeHead(413).end("<html>"),
    { code: "http_error", status: 413 },
  ],
])("%s is not tried again", async (_, answer, error) => {
  const { seen, client } = await scripted(answer);
  await expect(client.job("job_1")).rejects.toMatchObject(error);
  expect(seen).toHaveLength(1);
});
