// The process of a function: loads the handler's file, and then calls the handler for each message from `lambda.ts`.
import { randomUUID } from "node:crypto";
import { pathToFileURL } from "node:url";

const { AWS_LAMBDA_FUNCTION_NAME: name, AWS_LAMBDA_FUNCTION_MEMORY_SIZE, AWS_REGION } = process.env;

process.on("disconnect", () => process.exit());
process.on("message", async ({ event, deadline }) => {
  const context = {
    functionName: name,
    functionVersion: "$LATEST",
    invokedFunctionArn: `arn:aws:lambda:${AWS_REGION}:123456789012:function:${name}`,
    memoryLimitInMB: AWS_LAMBDA_FUNCTION_MEMORY_SIZE,
    awsRequestId: randomUUID(),
    logGroupName: `/aws/lambda/${name}`,
    logStreamName: "[$LATEST]0",
    callbackWaitsForEmptyEventLoop: true,
    getRemainingTimeInMillis: () => deadline - Date.now(),
  };
  let outcome;
  try {
    outcome = { answer: JSON.stringify((await handler(JSON.parse(event), context)) ?? null) };
  } catch (error) {
    outcome = { error: `${error}` };
  }
  const resources = process.getActiveResourcesInfo();
  for (const own of ownResources) if (resources.includes(own)) resources.splice(resources.indexOf(own), 1);
  process.send({ ...outcome, resources });
});

// The pipes of the log are opened at their first use.
for (const log of [process.stdout, process.stderr]) log.write("");
const ownResources = process.getActiveResourcesInfo().filter((resource) => resource === "PipeWrap");
const { handler } = await import(pathToFileURL(process.argv[2]));
process.send({});
