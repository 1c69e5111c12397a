import { expect, test } from "vitest";
import { AddressRefused, mayConnect, permitted } from "../../worker/webhooks/guard.js";

// These are pure functions: nothing here connects to anything.

test.each([
  "127.0.0.1",
  "127.255.0.9",
  "0.0.0.0",
  "10.1.2.3",
  "172.16.0.1",
  "172.31.255.255",
  "192.168.1.1",
  "169.254.1.1",
  "100.64.0.1",
  "198.18.0.1",
  "224.0.0.1",
  "255.255.255.255",
  "::",
  "::1",
  "fe80::1",
  "fe80::1%eth0",
  "fec0::1",
  "fd00::1",
  "ff02::1",
  "::ffff:10.0.0.1",
  "::ffff:7f00:1",
  "::a00:1",
  "64:ff9b::a00:1",
  "2002:a00:1::",
])("%s is refused", (address) => {
  expect(mayConnect("hooks.example", address, [])).toBe(false);
});

test.each(["11.0.0.1", "172.32.0.1", "::ffff:11.0.0.1", "2600::1"])("%s is public", (address) => {
  expect(mayConnect("hooks.example", address, [])).toBe(true);
});

test.each([
  ["10.0.0.0/8", "a.internal", "10.9.9.9", true],
  ["10.0.0.0/8", "a.internal", "::ffff:10.9.9.9", true],
  ["10.0.0.0/8", "a.internal", "192.168.0.1", false],
  ["10.0.0.0/8", "a.internal", "fd00::1", false],
  ["fd00::/8", "a.internal", "fd00::1", true],
  ["127.0.0.1", "localhost", "127.0.0.1", true],
  ["127.0.0.1", "127.0.0.2", "127.0.0.2", false],
  ["0:0::1", "::1", "::1", true],
  ["A.internal", "a.internal.", "10.0.0.1", true],
  ["a.internal", "xa.internal", "10.0.0.1", false],
  ["a.internal", "a.internal.other.example", "10.0.0.1", false],
])("allowing %s, %s at %s: %s", (entry, host, address, expected) => {
  expect(mayConnect(host, address, [entry])).toBe(expected);
});

test("of a name's addresses only the permitted ones are kept", () => {
  const [inside, outside] = ["10.0.0.1", "11.0.0.1"].map((address) => ({ address, family: 4 }));
  expect(permitted("hooks.example", [inside, outside], [])).toEqual([outside]);
  expect(() => permitted("hooks.example", [inside], [])).toThrow(AddressRefused);
});
