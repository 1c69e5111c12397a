import { isIP } from "node:net";
import { expect, test } from "vitest";
import { AddressRefused } from "../../worker/webhooks/guard.js";
import { readProxies } from "../../worker/webhooks/proxies.js";
import { routeTo } from "../../worker/webhooks/route.js";

// These are pure functions: nothing here looks up or connects to anything.

const BOTH = { HTTP_PROXY: "http://plain.example:3128", HTTPS_PROXY: "http://secure.example:3128" };
const UNKNOWN = new Error("ENOTFOUND");

/** The way in words: the proxy's name or `direct`, and what is connected to. */
function way(url: string, found: string[] | Error, env = {}, allowed: string[] = []) {
  const { protocol, hostname, port } = new URL(url);
  const target = { protocol, hostname: hostname.replace(/[[\]]/g, ""), port };
  const addresses = found instanceof Error ? found : found.map((address) => ({ address, family: isIP(address) }));
  const route = routeTo(target, addresses, allowed, readProxies({ ...BOTH, ...env }));
  if ("proxy" in route) return [route.proxy.hostname, ...route.authorities].join(" ");
  return ["direct", ...route.addresses.map(({ address }) => address)].join(" ");
}

test("a proxy is asked for the addresses that passed the guard, and never for the name", () => {
  expect(way("https://hooks.example", ["2600::1", "10.0.0.1", "11.0.0.1"])).toBe(
    "secure.example 11.0.0.1:443 [2600::1]:443",
  );
  expect(way("http://hooks.example", ["11.0.0.1"])).toBe("plain.example 11.0.0.1:80");
  expect(way("http://a.internal:81", ["10.0.0.1"], {}, ["a.internal"])).toBe("plain.example 10.0.0.1:81");
});

test.each([{}, { NO_PROXY: "*" }, { NO_PROXY: "10.0.0.0/8" }, { HTTPS_PROXY: "10.0.0.1" }])(
  "a private address is refused with %j",
  (env) => {
    expect(() => way("https://hooks.example", ["10.0.0.1", "::1"], env)).toThrow(AddressRefused);
    expect(() => way("https://10.0.0.1", ["10.0.0.1"], env)).toThrow(AddressRefused);
  },
);

test("a name without an address here goes to the proxy only if it is allowed by name", () => {
  expect(way("https://a.internal", UNKNOWN, {}, ["A.internal"])).toBe("secure.example a.internal:443");
  for (const allowed of [[], ["0.0.0.0/0", "::/0"], ["internal"]]) {
    expect(() => way("https://a.internal", UNKNOWN, {}, allowed)).toThrow(UNKNOWN);
  }
  expect(() => way("https://a.internal", UNKNOWN, { NO_PROXY: "internal" }, ["a.internal"])).toThrow(UNKNOWN);
});

test("loopback never goes to a proxy on another machine", () => {
  const through = (HTTP_PROXY: string) => way("http://localhost", ["127.0.0.1"], { HTTP_PROXY }, ["localhost"]);
  expect(["plain.example", "10.0.0.1", "localhost", "[::1]"].map(through)).toEqual([
    "direct 127.0.0.1",
    "direct 127.0.0.1",
    "localhost 127.0.0.1:80",
    "::1 127.0.0.1:80",
  ]);
});

test.each([
  ["*", "https://a.hooks.example", true],
  ["hooks.example", "https://hooks.example.", true],
  ["HOOKS.example", "https://a.hooks.example", true],
  [".hooks.example", "https://hooks.example", true],
  ["other.example, *.hooks.example", "https://a.hooks.example", true],
  ["other.example hooks.example:443", "https://hooks.example", true],
  ["11.0.0.0/8", "https://hooks.example", true],
  ["11.0.0.1:8443", "https://11.0.0.1:8443", true],
  ["hooks.example:8443", "https://hooks.example", false],
  ["hooks.example", "https://webhooks.example", false],
  ["hooks.example", "https://hooks.example.other.example", false],
  ["0.0.1", "https://11.0.0.1", false],
  [" , . [ 11.0.0.0/99", "https://hooks.example", false],
])("NO_PROXY=%s exempts %s at 11.0.0.1: %s", (NO_PROXY, url, exempt) => {
  expect(way(url, ["11.0.0.1"], { NO_PROXY }).startsWith("direct")).toBe(exempt);
});

test.each(["2600::1", "[2600::1]", "[2600:0::1]:443", "2600::/16"])(
  "NO_PROXY=%s exempts that address alone",
  (entry) => {
    expect(way("https://hooks.example", ["11.0.0.1", "2600::1"], { no_proxy: entry })).toBe("direct 2600::1");
  },
);

test("lower case comes first, an empty variable is unset, and neither scheme takes the other's proxy", () => {
  const wayWith = (env: object) => way("https://hooks.example", ["11.0.0.1"], env);
  expect(wayWith({ https_proxy: "lower.example" })).toBe("lower.example 11.0.0.1:443");
  expect(wayWith({ https_proxy: " " })).toBe("secure.example 11.0.0.1:443");
  expect(wayWith({ HTTPS_PROXY: "" })).toBe("direct 11.0.0.1");
});

test.each([
  ["proxy.example:3128", { secure: false, hostname: "proxy.example", port: 3128 }],
  ["HTTPS://[fd00::1]/", { secure: true, hostname: "fd00::1", port: 443 }],
  ["http://me:p%40ss%@proxy.example", { port: 80, authorization: `Basic ${btoa("me:p@ss%")}` }],
  ["token@proxy.example", { authorization: `Basic ${btoa("token:")}` }],
])("%s is read", (HTTPS_PROXY, https) => {
  expect(readProxies({ HTTPS_PROXY })).toMatchObject({ https, warnings: [] });
});

test.each(["socks5://me:hush@proxy.example", "http://me:hush@", "http://me:12/hush@proxy.example", "hush hush"])(
  "%s is ignored, with a warning that does not quote it",
  (https_proxy) => {
    const { https, warnings } = readProxies({ https_proxy });
    expect([https, warnings]).toEqual([undefined, [expect.stringMatching(/^https_proxy (?!.*hush)/)]]);
  },
);
