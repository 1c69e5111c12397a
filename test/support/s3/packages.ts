import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { findCommand } from "../../../infra/install.js";
import { SetupError } from "../../../shared/service/settings.js";

const PACKAGES = ["radosgw", "ceph-mon", "ceph-osd"];

const unavailable = (cause: string) =>
  new SetupError(
    `The tests need an S3 server, and Ceph's could not be fetched: ${cause}\n` +
      "Set FAIRMATCH_TEST_S3 to one on which they may make buckets, as http://KEY:SECRET@127.0.0.1:PORT.",
  );

function run(command: string, args: string[]) {
  const { status, stderr } = spawnSync(command, args, { encoding: "utf8" });
  if (status !== 0) throw unavailable(`${command} failed.\n${stderr}`);
}

/** With lists and a cache of its own, apt needs no root. It also fetches the libraries that this system lacks. */
function unpackInto(folder: string) {
  const [lists, archives] = [join(folder, "lists"), join(folder, "archives")];
  for (const each of [lists, archives]) mkdirSync(join(each, "partial"), { recursive: true });
  const settings = [`State::Lists=${lists}`, `Cache=${folder}`, `Cache::Archives=${archives}`];
  const options = [...settings.flatMap((setting) => ["-o", `Dir::${setting}`]), "-o", "Debug::NoLocking=1"];
  // An update that fails for one source does no harm.
  spawnSync("apt-get", [...options, "update"]);
  const whole = [...PACKAGES, "ceph-base", "ceph-common", "librados2"];
  run("apt-get", [...options, "install", "-qq", "--download-only", "--reinstall", "--no-install-recommends", ...whole]);
  for (const name of readdirSync(archives)) {
    if (name.endsWith(".deb")) run("dpkg", ["-x", join(archives, name), join(folder, "root")]);
  }
}

/** The folder in which Ceph's packages lie unpacked, fetched first if need be. Nothing is installed. */
export function ensureCeph() {
  if (!findCommand("apt-get") || !findCommand("dpkg")) throw unavailable("this is neither Debian nor Ubuntu.");
  const cache = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "fairmatch");
  const system = createHash("sha256").update(readFileSync("/etc/os-release")).digest("hex").slice(0, 8);
  const root = join(cache, `ceph-${process.arch}-${system}`);
  if (existsSync(root)) return root;

  console.error(`Fetching an S3 server for the tests (${PACKAGES.join(", ")}: about 70 MB) into ${root}`);
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, "fetching-"));
  try {
    unpackInto(folder);
    renameSync(join(folder, "root"), root);
  } catch (error) {
    // Another run may have been quicker.
    if (!existsSync(root)) throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
  return root;
}
