import { expect, test } from "vitest";
import { readSettings } from "../../shared/service/settings.js";

test("an empty variable counts as unset", () => {
  const settings = readSettings({ PORT: "", REDIS_URL: " ", FAIRMATCH_API_KEYS: "" });
  expect(settings).toMatchObject({ PORT: 3000, HOST: "127.0.0.1", FAIRMATCH_API_KEYS: [], FAIRMATCH_MAX_BODY_MB: 256 });
  expect(settings.REDIS_URL).toBeUndefined();
});

test("a tenant may have several keys, and a key may hold a colon", () => {
  expect(readSettings({ FAIRMATCH_API_KEYS: "north:a:b, north:c," }).FAIRMATCH_API_KEYS).toEqual([
    { tenant: "north", secret: "a:b" },
    { tenant: "north", secret: "c" },
  ]);
});

test.each([
  ["PORT", "hush"],
  ["PORT", "70000"],
  ["REDIS_URL", "http://:hush@cache"],
  ["REDIS_URL", "hush:6379"],
  ["FAIRMATCH_API_KEYS", "hush"],
  ["FAIRMATCH_API_KEYS", ","],
  ["FAIRMATCH_API_KEYS", "a:hush,b:hush"],
  ["FAIRMATCH_API_KEYS", "a b:hush"],
  ["FAIRMATCH_WEBHOOK_SECRET", "hush"],
  ["FAIRMATCH_WEBHOOK_SECRET", "whsec_hush!"],
  ["FAIRMATCH_WEBHOOK_ALLOW", "10.0.0.0/33"],
  ["FAIRMATCH_WEBHOOK_ALLOW", "http://hush"],
  ["FAIRMATCH_WEBHOOK_RETRY_SECONDS", "5,hush"],
  ["FAIRMATCH_CONCURRENCY", "1.5"],
])("%s=%s is refused by name, without repeating the value", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(name);
  expect(() => readSettings({ [name]: value })).not.toThrow(value.includes("hush") ? "hush" : "undefined");
});

test("every wrong setting is named at once", () => {
  expect(() => readSettings({ PORT: "-1", FAIRMATCH_API_KEYS: "a:b,c" })).toThrow(
    /PORT: .*\nFAIRMATCH_API_KEYS, entry 2/,
  );
});
