import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import http from "node:http";
import https from "node:https";
import { connect, createServer, type Server, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream";
import type { TLSSocket } from "node:tls";
import { request } from "undici";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { freePort } from "../../infra/redis/process.js";
import { listen } from "../../shared/service/listen.js";
import { readSettings } from "../../shared/service/settings.js";
import { guardedAgent } from "../../worker/webhooks/agent.js";
import { AddressRefused } from "../../worker/webhooks/guard.js";
import { firstTunnel } from "../../worker/webhooks/tunnel.js";
import { call } from "../support/http.js";
import { SMALL } from "../support/instances.js";
import type { Env } from "../support/processes.js";
import { startApiOnly, type TestService } from "../support/service.js";
import { until } from "../support/until.js";

/** Its label is too long for a DNS query, so looking it up fails without one being sent. */
const UNKNOWN = `${"x".repeat(64)}.invalid`;

const folder = mkdtempSync(join(tmpdir(), "fairmatch-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Signed by itself, for one name or address. */
function certificateFor(subject: string) {
  const [key, cert] = ["key", "cert"].map((kind) => join(folder, `${subject.split(":")[0]}-${kind}.pem`));
  const command = `req -x509 -newkey rsa:2048 -nodes -subj /CN=${subject} -addext subjectAltName=${subject}`;
  execFileSync("openssl", [...command.split(" "), "-keyout", key, "-out", cert], { stdio: "pipe" });
  return { key: readFileSync(key), cert: readFileSync(cert) };
}

async function portOf(server: Server) {
  const sockets: Socket[] = [];
  server.on("connection", (socket) => sockets.push(socket.on("error", () => {})));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return Number(new URL(await listen(server, "127.0.0.1", 0)).port);
}

const relay = (socket: Socket, port: number) => pipeline(socket, connect(port, "127.0.0.1"), socket, () => {});

async function receiverOn(server: http.Server = http.createServer()) {
  const seen: object[] = [];
  server.on("request", ({ headers, socket }, response) => {
    seen.push({ host: headers.host, name: (socket as TLSSocket).servername, key: headers["proxy-authorization"] });
    response.end();
  });
  return { seen, port: await portOf(server) };
}

/** A proxy that relays to this one port of loopback, and refuses all else. */
async function proxyTo(port: number, server: http.Server = http.createServer()) {
  const asked: { to?: string; key?: string }[] = [];
  server.on("connect", ({ url, headers }, socket: Socket) => {
    asked.push({ to: url, key: headers["proxy-authorization"] });
    if (url !== `127.0.0.1:${port}` && url !== `${UNKNOWN}:${port}`) return socket.end("HTTP/1.1 403 No\r\n\r\n");
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    relay(socket, port);
  });
  return { asked, at: `127.0.0.1:${await portOf(server)}` };
}

describe("the agent", () => {
  async function post(url: string, env: Env) {
    const dispatcher = guardedAgent(readSettings({ FAIRMATCH_WEBHOOK_ALLOW: "127.0.0.1", ...env }), env);
    onTestFinished(() => dispatcher.destroy());
    return (await request(url, { dispatcher, method: "POST", body: "{}" })).statusCode;
  }

  test("gives the proxy the address and the credentials, and the receiver the name alone", async () => {
    const { port, seen } = await receiverOn();
    const { at, asked } = await proxyTo(port);
    expect(await post(`http://localhost:${port}`, { http_proxy: `http://me:p%40ss@${at}` })).toBe(200);
    expect(asked).toEqual([{ to: `127.0.0.1:${port}`, key: `Basic ${btoa("me:p@ss")}` }]);
    expect(await post(`http://localhost:${port}`, { HTTP_PROXY: at, NO_PROXY: "localhost" })).toBe(200);
    expect(asked).toHaveLength(1);
    expect(seen).toEqual(Array(2).fill({ host: `localhost:${port}` }));
  });

  test("asks the proxy for nothing that the guard refuses, and does not judge the proxy itself", async () => {
    const { port, seen } = await receiverOn();
    const { at, asked } = await proxyTo(port);
    const env = { HTTP_PROXY: at, FAIRMATCH_WEBHOOK_ALLOW: "" };
    for (const host of ["localhost", "127.0.0.1", "[::ffff:127.0.0.1]"]) {
      await expect(post(`http://${host}:${port}`, env)).rejects.toThrow(AddressRefused);
    }
    await expect(post(`http://${UNKNOWN}:${port}`, env)).rejects.toMatchObject({ syscall: "getaddrinfo" });
    expect([asked, seen]).toEqual([[], []]);
    expect(await post(`http://${UNKNOWN}:${port}`, { ...env, FAIRMATCH_WEBHOOK_ALLOW: UNKNOWN })).toBe(200);
    expect(asked).toEqual([{ to: `${UNKNOWN}:${port}` }]);
  });

  test("says how a proxy failed, and does not go round it", async () => {
    const { port, seen } = await receiverOn();
    const proxies = {
      PROXY_403: (await proxyTo(0)).at,
      PROXY_ECONNRESET: `127.0.0.1:${await portOf(createServer((socket) => socket.once("data", () => socket.end())))}`,
      PROXY_ECONNREFUSED: `127.0.0.1:${await freePort()}`,
    };
    for (const [code, HTTP_PROXY] of Object.entries(proxies)) {
      await expect(post(`http://127.0.0.1:${port}`, { HTTP_PROXY })).rejects.toMatchObject({ code });
    }
    expect(seen).toEqual([]);
  });

  test.each(["receiver", "proxy", "receiver behind a proxy"])(
    "hangs up on a silent %s at the time-out",
    async (who) => {
      const silent = createServer();
      const hungUp = once(silent, "connection").then(
        ([socket]) => new Promise((end) => socket.resume().on("close", end)),
      );
      const port = await portOf(silent);
      const HTTPS_PROXY = { receiver: "", proxy: `127.0.0.1:${port}` }[who] ?? (await proxyTo(port)).at;
      const posted = post(`https://127.0.0.1:${port}`, { HTTPS_PROXY, FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS: "1" });
      await expect(posted).rejects.toMatchObject({ code: "UND_ERR_CONNECT_TIMEOUT" });
      await hungUp;
    },
  );
});

test("a name's next address is tried when the proxy refuses one, or is silent", async () => {
  const asked: string[] = [];
  const proxy = http.createServer().on("connect", ({ url }, socket) => {
    const status = [502, undefined, 200][asked.push(url) - 1];
    if (status) socket.end(`HTTP/1.1 ${status} So\r\n\r\n`);
  });
  const authorities = [1, 2, 3, 4].map((last) => `127.0.0.${last}:443`);
  const at = { secure: false, hostname: "127.0.0.1", port: await portOf(proxy) };
  (await firstTunnel(at, authorities, () => 4000)).destroy();
  expect(asked).toEqual(authorities.slice(0, 3));
});

describe("a worker, over TLS,", () => {
  const [named, numbered] = ["DNS:localhost", "IP:127.0.0.1"].map(certificateFor);
  const NODE_EXTRA_CA_CERTS = join(folder, "trusted.pem");
  writeFileSync(NODE_EXTRA_CA_CERTS, Buffer.concat([named.cert, numbered.cert]));

  let service: TestService;
  beforeAll(async () => {
    service = await startApiOnly({ NODE_EXTRA_CA_CERTS, FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS: "40" });
  });
  afterAll(() => service.stop());

  async function addWorker(env: Env) {
    const worker = await service.addWorker({ FAIRMATCH_WEBHOOK_RETRY_SECONDS: "3600", ...env });
    onTestFinished(async () => void (await worker.stop()));
    return worker;
  }

  async function firstAttempt(url: string) {
    const { id } = await service.client.submit({ instance: SMALL, webhook: { url } });
    return until(async () => (await call(`${service.url}/v1/jobs/${id}/deliveries`)).body.deliveries[0]);
  }

  test.each(["http", "https"])(
    "checks the receiver's name through an %s proxy, and logs nothing of it",
    async (scheme) => {
      const { port, seen } = await receiverOn(https.createServer(named));
      const { at, asked } = await proxyTo(port, scheme === "https" ? https.createServer(numbered) : undefined);
      const worker = await addWorker({ HTTPS_PROXY: `${scheme}://me:hush@${at}`, FAIRMATCH_LOG_LEVEL: "debug" });
      expect(await firstAttempt(`https://localhost:${port}`)).toMatchObject({ status: 200 });
      expect((await firstAttempt(`https://127.0.0.1:${port}`)).error).toContain("ERR_TLS_CERT_ALTNAME_INVALID");
      expect((await firstAttempt(at.replace("127.0.0.1", "https://localhost"))).error).toContain("PROXY_403");
      expect(seen).toEqual([{ host: `localhost:${port}`, name: "localhost" }]);
      expect(asked[0]).toEqual({ to: `127.0.0.1:${port}`, key: `Basic ${btoa("me:hush")}` });
      expect(JSON.stringify(await worker.stop())).not.toMatch(new RegExp(`hush|${btoa("me:hush")}|${at}`));
    },
  );

  test("starts with a malformed proxy, and waits longer to connect than undici's own 10 s", async () => {
    const { port } = await receiverOn(https.createServer(named));
    const slow = await portOf(createServer((socket) => setTimeout(relay, 11_500, socket, port)));
    const { output } = await addWorker({ HTTPS_PROXY: "http://me:hush@" });
    expect(await firstAttempt(`https://localhost:${slow}`)).toMatchObject({ status: 200 });
    expect(output.stdout).toContain("HTTPS_PROXY is not");
    expect(output.stdout).not.toContain("hush");
  });
});
