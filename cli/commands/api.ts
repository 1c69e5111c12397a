import { startApi } from "../../api/node.js";
import { runUntilStopped } from "./lifetime.js";

export function apiCommand(): Promise<never> {
  return runUntilStopped(async ({ settings, log, own, signalled }) => {
    own(await startApi(settings, log));
    await signalled;
  });
}
