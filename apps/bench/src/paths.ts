import { fileURLToPath } from "node:url";

/** A file of the project. This holds in src/ and in dist/, which are equally deep. */
export function fromRoot(path: string): string {
  return fileURLToPath(new URL(`../../../${path}`, import.meta.url));
}
