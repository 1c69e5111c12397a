// `npm test`: installs the programs that the tests need, chooses where their Redis comes from, and runs vitest.
import { spawnSync } from "node:child_process";
import { ensureInstalled } from "../../infra/install.js";
import { ensureRedis } from "../../infra/redis/process.js";
import { SetupError } from "../../shared/service/settings.js";
import { findChromium } from "./chromium.js";
import { dockerAnswers } from "./docker.js";
import { ensureCeph } from "./s3/packages.js";

try {
  ensureRedis();
  findChromium();
  if (!process.env.FAIRMATCH_TEST_S3) ensureCeph();
  for (const [command, name] of Object.entries({ ps: "procps", openssl: "openssl" })) {
    ensureInstalled({
      title: command,
      commands: [command],
      packages: { default: name },
      otherwise: "put it on the PATH",
    });
  }
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(error.message);
  process.exit(1);
}
process.env.FAIRMATCH_TEST_REDIS ||= (await dockerAnswers()) ? "container" : "local";
console.log(`Redis for the tests: ${process.env.FAIRMATCH_TEST_REDIS}`);
process.exit(spawnSync("vitest", ["run", ...process.argv.slice(2)], { stdio: "inherit" }).status ?? 1);
