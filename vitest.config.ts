import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    globalSetup: "test/support/s3/share.ts",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Tests of the service spend much of their time waiting, so even two cores keep three files busy.
    maxWorkers: Math.max(3, availableParallelism() - 1),
  },
});
