import { fork, spawnSync } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { builtFile } from "../../shared/built-file.js";
import { scratchFolder } from "../support/folder.js";
import { childrenOf, isRunning, startProcess } from "../support/processes.js";
import { until } from "../support/until.js";

test("a child whose event loop is blocked still ends with its parent", async () => {
  const entry = join(scratchFolder(), "blocked.mjs");
  writeFileSync(
    entry,
    `import { fork } from "node:child_process";
    import { writeSync } from "node:fs";
    import { serveTasks } from "${pathToFileURL(builtFile("shared/child/serve-tasks.js"))}";
    if (!process.send) fork(process.argv[1], [String(process.pid)]).send({ task: 1 });
    else serveTasks(() => writeSync(1, "blocked") && Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 90_000));`,
  );
  const parent = startProcess(process.execPath, [entry]);
  await parent.said(/blocked/);
  const children = childrenOf(parent.pid);
  expect(children).toHaveLength(1);
  void parent.stop("SIGKILL");
  await until(() => !isRunning(children[0]));
});

test("a child whose parent was gone before it had loaded ends too", async () => {
  const orphan = fork(builtFile("worker/solve/child.js"), [String(spawnSync(process.execPath, ["-v"]).pid)]);
  expect(await once(orphan, "exit")).toEqual([null, "SIGKILL"]);
});
