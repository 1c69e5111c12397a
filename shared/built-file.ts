import { createRequire } from "node:module";

/** The path of a file under `dist/`, for starting a thread or a child. It is the same from source, build and package. */
export function builtFile(path: string): string {
  return createRequire(import.meta.url).resolve(`#built/${path}`);
}
