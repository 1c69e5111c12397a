// The last step of `npm run build`, after the compiler: the console's page, and two entries that must start quickly.
import { chmodSync, readFileSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { EXAMPLE_FILES } from "../dist/api/console/examples.js";

const common = { bundle: true, format: "esm", logLevel: "warning" };
const forNode = { ...common, platform: "node", target: "node20", outbase: ".", outdir: "dist" };

/** Leaves every package to be imported at run time, but for zod, whose hundred modules take longer than a small solve. */
const onlyZod = {
  name: "only-zod",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      path === "zod" || kind === "entry-point" ? undefined : { external: true },
    ),
};
/** The solver's thread is given only what has been checked, so zod could only get there by a careless import. */
const noZod = {
  name: "no-zod",
  setup: (bundler) =>
    bundler.onResolve({ filter: /^zod$/ }, () => ({ errors: [{ text: "zod would slow the start of every solve" }] })),
};
/**
 * These commands stay as compiled. The service's libraries must share one zod with our schemas, and each further command
 * in the bundle would cut what `solve` loads into more pieces.
 */
const serviceCommands = {
  name: "service-commands",
  setup: (bundler) =>
    bundler.onResolve(
      { filter: /^\.\/commands\/(serve|api|worker|submit|rerun|jobs|status|result|cancel|why-not)\.js$/ },
      () => ({
        external: true,
      }),
    ),
};

/** Of what the page's script is made with, which is not installed beside it. */
const LICENCES = ["preact", "@preact/signals", "@preact/signals-core"].map(
  (name) => `${name}\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
);

rmSync("dist/cli/chunks", { recursive: true, force: true });
await Promise.all([
  build({
    ...common,
    entryPoints: [
      ...["main.tsx", "style.css", "index.html", "icon.svg"].map((name) => `api/console/page/${name}`),
      ...EXAMPLE_FILES.map((name) => `examples/${name}`),
    ],
    loader: Object.fromEntries([".html", ".svg", ".json", ".csv", ".xlsx"].map((ending) => [ending, "copy"])),
    minify: true,
    banner: { js: `/*!\n${LICENCES.join("\n")}*/` },
    entryNames: "[name]",
    outdir: "dist/api/console/assets",
  }),
  build({
    ...forNode,
    entryPoints: ["cli/main.ts"],
    splitting: true,
    chunkNames: "cli/chunks/[name]-[hash]",
    plugins: [serviceCommands, onlyZod],
  }),
  build({ ...forNode, entryPoints: ["solver/thread/entry.ts"], packages: "external", plugins: [noZod] }),
]);
chmodSync("dist/cli/main.js", 0o755);
