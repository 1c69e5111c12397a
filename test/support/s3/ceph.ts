import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { freePort } from "../../../infra/redis/process.js";
import { ensureCeph } from "./packages.js";

const [KEY, SECRET] = ["MADEUPKEY", "made-up-secret"];
const SCRIPT = fileURLToPath(new URL("ceph.sh", import.meta.url));

const configOf = (folder: string, libraries: string, id: string, monitor: string, gateway: string) => `
[global]
fsid = ${id}
mon host = v2:${monitor}
public addr = 127.0.0.1
cluster addr = 127.0.0.1
ms bind msgr1 = false
ms mon client mode = crc
auth cluster required = none
auth service required = none
auth client required = none

run dir = ${folder}
crash dir = ${folder}
mon data = ${folder}/mon
osd data = ${folder}/osd
rgw data = ${folder}
keyring = /dev/null
admin socket = ""
log to file = false
mon cluster log to file = false
plugin dir = ${libraries}/ceph
erasure code dir = ${libraries}/ceph/erasure-code
osd class dir = ${libraries}/rados-classes

mon data avail crit = 1
paxos propose interval = 0.02
paxos min wait = 0.01
osd objectstore = memstore
memstore device bytes = 8G
osd crush chooseleaf type = 0
osd pool default size = 1
osd pool default pg num = 1
osd pool default pgp num = 1

rgw frontends = beast endpoint=${gateway} tcp_nodelay=1
rgw thread pool size = 32
rgw override bucket index max shards = 1
# What is deleted gives its memory back soon.
rgw gc obj min wait = 30
rgw gc processor period = 30
`;

/** A real S3 server on loopback, which ends with this process at the latest. Its URL holds the credentials. */
export async function startCeph() {
  const root = ensureCeph();
  const libraries = readdirSync(join(root, "usr/lib"))
    .map((name) => join(root, "usr/lib", name))
    .find((path) => existsSync(join(path, "rados-classes"))) as string;
  const folder = mkdtempSync(join(tmpdir(), "fairmatch-s3-"));
  const [id, monitor, gateway] = [randomUUID(), `127.0.0.1:${await freePort()}`, `127.0.0.1:${await freePort()}`];
  writeFileSync(join(folder, "ceph.conf"), configOf(folder, libraries, id, monitor, gateway));
  const env = {
    PATH: `${process.env.PATH}:${root}/usr/bin`,
    LD_LIBRARY_PATH: [libraries, `${libraries}/ceph`, libraries.replace("/usr/lib/", "/lib/")].join(":"),
    CEPH_CONF: join(folder, "ceph.conf"),
  };
  const child = spawn("/bin/sh", [SCRIPT, monitor, id, KEY, SECRET], { cwd: folder, env, detached: true });
  const exited = once(child, "close");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (output += text));
  const stop = async () => {
    child.stdin.destroy();
    await exited;
  };

  const answers = () => fetch(`http://${gateway}`, { method: "HEAD" }).then(Boolean, () => false);
  for (const giveUpAt = Date.now() + 100_000; !(await answers()); await sleep(100)) {
    if (Date.now() < giveUpAt && !output.includes("The cluster has ended.")) continue;
    await stop();
    throw new Error(`The S3 server did not start. Remove ${root} to have it fetched again. It said:\n${output}`);
  }
  return { url: `http://${KEY}:${SECRET}@${gateway}`, stop };
}
