/** The API on AWS Lambda, behind a function URL, API Gateway, a load balancer or VPC Lattice. */
import { createLog } from "../shared/service/log.js";
import { readSettings, SetupError } from "../shared/service/settings.js";
import { Changes } from "../shared/store/changes.js";
import { openStore } from "../shared/store/store.js";
import { createApp } from "./app.js";
import { Bodies } from "./intake/bodies.js";
import { performInline } from "./intake/lanes.js";
import { type Api, answer } from "./lambda/answer.js";
import type { LambdaContext, LambdaEvent, LambdaResult } from "./lambda/event.js";
import { resultOf } from "./lambda/result.js";
import { inTime } from "./lambda/time.js";
import { Problem, problemResponse } from "./problem.js";

async function start(): Promise<Api> {
  const settings = readSettings();
  if (settings.FAIRMATCH_API_KEYS.length === 0) throw new SetupError("On Lambda, FAIRMATCH_API_KEYS must be set.");
  const store = await openStore(settings, createLog(settings));
  const app = createApp({
    store,
    changes: new Changes(store.url),
    bodies: new Bodies(settings),
    perform: performInline,
    isDraining: () => false,
    closing: new AbortController().signal,
  });
  return { app, store };
}

let started: Promise<Api> | undefined;

function api(): Promise<Api> {
  started ??= start().catch((error) => {
    started = undefined;
    throw error;
  });
  return started;
}

export async function handler(event: LambdaEvent, context?: LambdaContext): Promise<LambdaResult> {
  try {
    const result = await inTime(context, async (time) => answer(await api(), event, time));
    if (result) return result;
    throw new Problem("busy", "The function's time ran out. Try again, and if this lasts, raise its time-out.");
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return resultOf(event, problemResponse(error.refusal));
  }
}
