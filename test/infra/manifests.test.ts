import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse, parseAllDocuments } from "yaml";
import { readSettings } from "../../shared/service/settings.js";

test.each(["api", "worker"])("Compose gives the %s every setting but those that would break it", (service) => {
  const settings = readFileSync("shared/service/settings.ts", "utf8").match(/(?<=^ {2})FAIRMATCH_\w+(?=:)/gm) ?? [];
  const names = settings.filter((name) => name !== "FAIRMATCH_DATA_DIR");
  names.push("AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY", "AWS_SESSION_TOKEN", "AWS_REGION", "AWS_DEFAULT_REGION");
  const proxies = ["HTTPS_PROXY", "HTTP_PROXY", "NO_PROXY"];
  const { services } = parse(readFileSync("docker-compose.yml", "utf8"), { merge: true });
  expect(services[service].environment).toEqual({
    ...Object.fromEntries(names.map((name) => [name, null])),
    ...Object.fromEntries(proxies.map((name) => [name, `\${WEBHOOK_${name}:-}`])),
    REDIS_URL: expect.stringContaining("@redis:"),
  });
});

test.each(["api", "worker"])("Compose's bucket is the one that the %s is sent to, with its keys", (service) => {
  const text = readFileSync("infra/compose-bucket.yml", "utf8");
  const { services } = parse(text.replace(/\$\{\w+:-([^}]*)\}/g, "$1"), { merge: true });
  const { environment, command, ports } = services.bucket;
  const flag = (name: string) => new RegExp(` -${name}=(\\S+)`).exec(command)?.[1];
  expect(ports).toEqual([`127.0.0.1:8333:${flag("s3.port")}`]);
  expect(Object.keys(environment)).toEqual(["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"]);
  expect(services[service].environment).toMatchObject({
    ...environment,
    FAIRMATCH_S3_URL: `http://bucket:${flag("s3.port")}/${flag("bucket")}`,
    FAIRMATCH_S3_PUBLIC_URL: `http://127.0.0.1:8333/${flag("bucket")}`,
  });
});

test("the API's pod has the time to stop, and the memory for its children", () => {
  const [, deployment] = parseAllDocuments(readFileSync("infra/kubernetes/api.yaml", "utf8"));
  const { terminationGracePeriodSeconds, containers } = deployment.toJS().spec.template.spec;
  const [{ env, lifecycle, resources }] = containers;
  const settings = readSettings(Object.fromEntries(env.map(({ name, value }) => [name, value])));
  const waits = Number(lifecycle.preStop.exec.command[1]) + settings.FAIRMATCH_STOP_DELAY_SECONDS;
  expect(terminationGracePeriodSeconds).toBeGreaterThan(waits + 10);
  const limitMegabytes = 1024 * Number(resources.limits.memory.replace(/Gi$/, ""));
  expect(limitMegabytes).toBeGreaterThan(1.75 * settings.FAIRMATCH_HEAP_MB + 2048);
});
