import type { Settings } from "../shared/service/settings.js";
import { secretWarnings } from "../shared/store/secrets.js";
import { readProxies } from "./webhooks/proxies.js";

/** What is unwise in the settings of webhooks, for the log at a process's start. */
export function startWarnings(settings: Settings, environment: NodeJS.ProcessEnv): string[] {
  return [...secretWarnings(settings), ...readProxies(environment).warnings];
}
