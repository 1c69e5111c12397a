import type { Log } from "../shared/service/log.js";
import type { Settings } from "../shared/service/settings.js";
import { closeStore, openStore, type Store } from "../shared/store/store.js";
import { type Consumers, startConsumers } from "./consumers.js";

export interface RunningWorker extends Consumers {
  store: Store;
}

/** A worker that runs until it is stopped. */
export async function startWorker(settings: Settings, log: Log): Promise<RunningWorker> {
  const store = await openStore(settings, log);
  void store.bucket?.probe();
  const { drained, stop } = startConsumers(store);
  return { store, drained, stop: () => stop().then(() => closeStore(store)) };
}
