// `npm run build:lambda`, after the usual build: each function as a folder and a zip that need nothing else.
import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { build } from "esbuild";
import { zipSync } from "fflate";

const inPackage = (name, files) => ["package.json", "LICENSE", ...files].map((file) => `node_modules/${name}/${file}`);

/** The entries are the handler and whatever it starts through `builtFile`. The files are read at run time. */
const FUNCTIONS = {
  api: {
    entries: ["api/lambda.ts"],
    files: [
      "dist/api/console/assets",
      ...inPackage("swagger-ui-dist", ["NOTICE", "swagger-ui.css", "swagger-ui-bundle.js"]),
    ],
  },
  worker: {
    entries: ["worker/lambda.ts", "worker/solve/child.ts", "solver/thread/entry.ts"],
    files: inPackage("highs", ["build/highs.mjs", "build/highs.wasm"]),
  },
};

function bundle(entryPoints, folder) {
  return build({
    entryPoints,
    outbase: ".",
    outdir: join(folder, "dist"),
    bundle: true,
    // What is imported on demand stays in chunks of its own.
    splitting: true,
    chunkNames: "chunks/[name]-[hash]",
    format: "esm",
    platform: "node",
    target: "node22",
    // Only as modules can the AWS SDK and BullMQ shed what is not used.
    mainFields: ["module", "main"],
    // HiGHS looks for its WebAssembly beside its own file.
    external: ["highs"],
    // For the packages in CommonJS, which require Node's modules.
    banner: {
      js: 'import { createRequire as requireAt } from "node:module"; const require = requireAt(import.meta.url);',
    },
    // Names are kept, since the log shows them in an error's frames.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    logLevel: "warning",
  });
}

/** The same files give the same zip, so that a function that has not changed is not deployed again. */
function zipOf(folder) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => statSync(join(folder, path)).isFile());
  const files = paths.sort().map((path) => [path.replaceAll(sep, "/"), readFileSync(join(folder, path))]);
  const readableOnUnix = { os: 3, attrs: 0o100644 << 16 };
  return zipSync(Object.fromEntries(files), { ...readableOnUnix, mtime: new Date(2000, 0) });
}

const [, , into = "build/lambda"] = process.argv;
const { name, version, description, type, imports } = JSON.parse(readFileSync("package.json", "utf8"));
const manifest = { name, version, description, type, imports, exports: { "./package.json": "./package.json" } };

for (const [title, { entries, files }] of Object.entries(FUNCTIONS)) {
  const folder = join(into, title);
  rmSync(folder, { recursive: true, force: true });
  await bundle(entries, folder);
  for (const file of files) cpSync(file, join(folder, file), { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  const zip = zipOf(folder);
  writeFileSync(`${folder}.zip`, zip);
  console.log(`${folder}.zip  ${(zip.length / 1e6).toFixed(1)} MB`);
}
