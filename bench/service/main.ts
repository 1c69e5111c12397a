// npm run bench:service [-- throughput | latency | scaling | tenants | bucket | cold]
import { availableParallelism, cpus } from "node:os";
import { bucket } from "./bucket.js";
import { cold } from "./cold.js";
import { latency } from "./latency.js";
import { scaling } from "./scaling.js";
import { tenants } from "./tenants.js";
import { throughput } from "./throughput.js";

const MEASURES = { throughput, latency, scaling, tenants, bucket, cold };
const chosen = process.argv.slice(2);

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}, all on loopback`);
for (const [name, measure] of Object.entries(MEASURES)) {
  if (chosen.length === 0 || chosen.includes(name)) await measure();
}
