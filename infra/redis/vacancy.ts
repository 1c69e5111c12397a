import { readFile } from "node:fs/promises";
import { connect } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SetupError } from "../../shared/service/settings.js";

/** For the Redis of a server that has just been killed to finish its file. */
const VACATE_MS = 3000;
const ANSWER_MS = 1000;

/** Throws a `SetupError` if a local Redis is at work in `folder`: two on one append-only file would corrupt it. */
export async function requireVacant(folder: string): Promise<void> {
  const read = (name: string): Promise<string> => readFile(join(folder, name), "utf8").catch(() => "");
  const pid = Number(await read("redis.pid"));
  const [, port, password] = /^port (\d+)\nrequirepass (\w+)$/m.exec(await read("redis.conf")) ?? [];
  if (!(pid > 0 && port)) return;
  const giveUpAt = Date.now() + VACATE_MS;
  // A process id is given out again after a restart, and so is a port.
  while (exists(pid) && (await mayWorkIn(folder, Number(port), password))) {
    if (Date.now() > giveUpAt) {
      throw new SetupError(
        `${folder} is in use by process ${pid}. Stop that server, or set another FAIRMATCH_DATA_DIR.`,
      );
    }
    await sleep(50);
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Asks whoever has the port for its folder. A Redis that is frozen, writing its file or too busy to say may be ours. */
function mayWorkIn(folder: string, port: number, password: string): Promise<boolean> {
  return new Promise((resolve) => {
    let said = "";
    const socket = connect({ host: "127.0.0.1", port, timeout: ANSWER_MS }).setEncoding("utf8");
    socket.write(`AUTH ${password}\r\nCONFIG GET dir\r\nQUIT\r\n`);
    socket.on("data", (text) => {
      said += text;
    });
    socket.on("timeout", () => {
      if (said === "") resolve(true);
      socket.destroy();
    });
    socket.on("error", () => {});
    socket.on("close", () => resolve(said.includes(`\r\n${folder}\r\n`) || /^-(LOADING|BUSY|ERR max)/m.test(said)));
  });
}
