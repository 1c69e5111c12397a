import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { promisify } from "node:util";

const SOCKETS = ["/var/run/docker.sock", `${homedir()}/.docker/run/docker.sock`];

/** A `docker` command alone proves nothing: it is only the client. */
export async function dockerAnswers(env = process.env) {
  if (!env.DOCKER_HOST && !SOCKETS.some((path) => existsSync(path))) return false;
  const asked = promisify(execFile)("docker", ["version", "--format", "{{.Server.Version}}"], { env, timeout: 5000 });
  return asked.then(
    () => true,
    () => false,
  );
}
