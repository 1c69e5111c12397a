import { readdirSync, readFileSync } from "node:fs";
import { CompositeEngine, TemplateContent } from "@aws/cloudformation-validate";
import { expect, onTestFinished, test } from "vitest";
import { readSettings } from "../../shared/service/settings.js";
import { FUNCTIONS, TEMPLATE_TEXT, template, variablesOf } from "./aws.js";

/** The validator looks little into SAM's functions, so they are given to it again as the resources that they stand for. */
function withPlainFunctions() {
  const { Transform, Globals, Resources, ...rest } = structuredClone(template);
  for (const [name, { CodeUri, Events, EventInvokeConfig, ...Properties }] of Object.entries(FUNCTIONS)) {
    const Code = { S3Bucket: "packages", S3Key: CodeUri };
    Resources[name] = { Type: "AWS::Lambda::Function", Properties: { ...Properties, Code } };
    Resources[`${name}Retries`] = {
      Type: "AWS::Lambda::EventInvokeConfig",
      Properties: { FunctionName: { Ref: name }, Qualifier: "$LATEST", ...EventInvokeConfig },
    };
  }
  return JSON.stringify({ ...rest, Resources });
}

test("AWS's validator finds no fault in the template", () => {
  const engine = new CompositeEngine();
  onTestFinished(() => engine.free());
  const parameterOverrides = { SubnetIds: "subnet-0123abcd", SecurityGroupIds: "sg-0123abcd" };
  for (const text of [TEMPLATE_TEXT, withPlainFunctions()]) {
    const { diagnostics } = engine.validateTemplate(new TemplateContent(text), { parameterOverrides });
    expect(diagnostics.flatMap(({ severity, message }) => (severity === "INFO" ? [] : message))).toEqual([]);
  }
});

test.each(template.Parameters.MemoryMB.AllowedValues)("with %s MB, each variable is a setting that fits", (memory) => {
  const given = { RedisUrl: "rediss://redis.example:6379", ApiKeys: "school:key", MemoryMB: memory as string };
  for (const name of Object.keys(FUNCTIONS)) {
    const variables = variablesOf(name, given);
    const settings = readSettings(variables);
    expect(Object.keys(settings)).toEqual(expect.arrayContaining(Object.keys(variables)));
    expect(settings.FAIRMATCH_HEAP_MB).toBeLessThan(Number(memory) - 900);
    expect(14 * settings.FAIRMATCH_MAX_BODY_MB).toBeLessThan(Number(memory));
  }
});

test("the functions may make the calls that the code makes, and no others", () => {
  const actions = { ListObjectsV2: "s3:ListBucket", HeadObject: "s3:GetObject", Invoke: "lambda:InvokeFunction" };
  const sources = ["api", "shared", "worker"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((path) => path.endsWith(".ts"))
      .map((path) => readFileSync(`${folder}/${path}`, "utf8")),
  );
  const calls = sources.flatMap(
    (text) => (text.includes("@aws-sdk/") && text.match(/(?<=new )\w+(?=Command\()/g)) || [],
  );
  const { Statement } = template.Resources.ServicePolicy.Properties.PolicyDocument;
  expect(new Set(Statement.flatMap(({ Action }) => Action))).toEqual(
    new Set(calls.map((call) => actions[call] ?? `s3:${call}`)),
  );
});

test("the function that is woken, and that may be invoked, is the worker", () => {
  const name = FUNCTIONS.Worker.FunctionName["Fn::Sub"];
  const { Statement } = template.Resources.ServicePolicy.Properties.PolicyDocument;
  const { Resource } = Statement.find(({ Action }) => Action.includes("lambda:InvokeFunction"));
  expect(Resource["Fn::Sub"].split(":function:")[1]).toBe(name);
  for (const { Environment } of Object.values(FUNCTIONS)) {
    expect(Environment.Variables.FAIRMATCH_WORKER_FUNCTION).toEqual({ "Fn::Sub": name });
  }
});
