/** Starts a worker on Lambda. A call that is lost costs only time, since the worker's schedule starts one too. */
import { InvokeCommand, LambdaClient } from "@aws-sdk/client-lambda";
import { quietly, regionInEnvironment, within } from "./sdk.js";

/** A submission waits for it, since its process may be frozen once it has answered. */
const PATIENCE_MS = 2000;

export interface Waker {
  invoke: () => Promise<unknown>;
  close: () => void;
}

export function openWaker(FunctionName: string): Waker {
  const region = /^arn:[^:]*:lambda:([^:]+):/.exec(FunctionName)?.[1] ?? regionInEnvironment();
  const client = quietly(() => new LambdaClient({ region }));
  const command = (): InvokeCommand => new InvokeCommand({ FunctionName, InvocationType: "Event", Payload: "{}" });
  return {
    invoke: () => within(PATIENCE_MS, [], (abortSignal) => client.send(command(), { abortSignal })),
    close: () => client.destroy(),
  };
}
