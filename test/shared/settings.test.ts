import { expect, test } from "vitest";
import { parseBucketUrl } from "../../shared/service/bucket-url.js";
import { parseRedisUrl } from "../../shared/service/redis-url.js";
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
  ["REDIS_URL", "redis://:hush@"],
  ["REDIS_URL", "redis://:hush@:7000"],
  ["REDIS_URL", "redis://:hush/hush@cache"],
  ["REDIS_URL", "redis://:hush@a:1,b:2"],
  ["REDIS_URL", "redis+sentinel://:hush@a:1"],
  ["REDIS_URL", "redis+sentinel://:hush@a:1,/main"],
  ["REDIS_URL", "redis+sentinel://:hush@a/main"],
  ["REDIS_URL", "redis+cluster://:hush@a:1/3"],
  ["FAIRMATCH_S3_URL", "hush"],
  ["FAIRMATCH_S3_URL", "ftp://hush/bucket"],
  ["FAIRMATCH_S3_URL", "https://hush.example"],
  ["FAIRMATCH_S3_URL", "https://me:hush@store.example/bucket"],
  ["FAIRMATCH_S3_URL", "s3://bucket?region=hush"],
  ["FAIRMATCH_S3_PUBLIC_URL", "s3://bucket/100%hush"],
  ["FAIRMATCH_WORKER_FUNCTION", "https://hush"],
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

test.each([
  ["redis://cache", { form: "plain", tls: false, nodes: [{ host: "cache", port: 6379 }], database: 0 }],
  ["rediss://me:p%40ss:w@rd@[::1]:7000/3", { tls: true, username: "me", password: "p@ss:w@rd", database: 3 }],
  ["redis://:100%^@cache:7000", { username: "", password: "100%^" }],
  ["redis://cache?db=2&port=7000&family=6", { nodes: [{ port: 7000 }], database: 2, query: { family: "6" } }],
  [
    "rediss+sentinel://:a@one:1,[::1]:2/my%20main/4?sentinelPassword=b",
    { form: "sentinel", tls: true, name: "my main", database: 4, password: "a", query: { sentinelPassword: "b" } },
  ],
  ["redis+cluster://one:1,[::1]:2", { form: "cluster", nodes: [{ port: 1 }, { host: "::1", port: 2 }] }],
])("REDIS_URL=%s is understood", (REDIS_URL, expected) => {
  expect(parseRedisUrl(readSettings({ REDIS_URL }).REDIS_URL as string)).toMatchObject(expected);
});

test.each([
  ["s3://seats", { name: "seats", prefix: "" }],
  ["s3://seats//year%20two/b/", { name: "seats", prefix: "year two/b/" }],
  ["http://[::1]:9000/seats/a", { name: "seats", prefix: "a/", endpoint: "http://[::1]:9000" }],
  ["https://my.seats.s3.eu-west-2.amazonaws.com/a", { name: "my.seats", prefix: "a/", region: "eu-west-2" }],
  ["https://s3.us-gov-east-1.amazonaws.com/seats", { name: "seats", prefix: "", region: "us-gov-east-1" }],
  ["https://seats.s3.amazonaws.com", { name: "seats", prefix: "" }],
])("FAIRMATCH_S3_URL=%s is understood", (url, expected) => {
  expect(parseBucketUrl(url)).toEqual(expected);
});

test("every wrong setting is named at once", () => {
  expect(() => readSettings({ PORT: "-1", FAIRMATCH_API_KEYS: "a:b,c" })).toThrow(
    /PORT: .*\nFAIRMATCH_API_KEYS, entry 2/,
  );
});
