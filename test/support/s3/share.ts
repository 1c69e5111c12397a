import { createServer } from "node:http";
import { listen } from "../../../shared/service/listen.js";
import { NO_AWS_SEARCH } from "../processes.js";
import { startCeph } from "./ceph.js";

/** Vitest's global set-up. The first test that asks starts the one S3 server of the run, and all are told its URL. */
export async function setup() {
  for (const name of Object.keys(process.env)) if (name.startsWith("AWS_")) delete process.env[name];
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED = "true";
  let ceph: ReturnType<typeof startCeph> | undefined;
  const desk = createServer((_, response) => {
    ceph ??= startCeph();
    ceph.then(
      ({ url }) => response.end(url),
      (error) => response.writeHead(500).end(error.message),
    );
  });
  Object.assign(process.env, NO_AWS_SEARCH, { FAIRMATCH_TEST_S3_DESK: await listen(desk, "127.0.0.1", 0) });
  return async () => {
    desk.close().closeAllConnections();
    await (await ceph?.catch(() => {}))?.stop();
  };
}
