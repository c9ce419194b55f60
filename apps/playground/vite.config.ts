import { defineConfig } from "vite";
import { notices } from "../../scripts/notices.mjs";
import { manual } from "./manual.ts";

/** Browsers give a page that is isolated from other origins a finer clock, which the arm's short solves need. */
const ISOLATION = { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" };

export default defineConfig({
  // Relative paths, so that the built files work from any folder of any server.
  base: "./",
  // The packages come from their sources, through the same table of names as the type checker.
  resolve: { tsconfigPaths: true },
  plugins: [manual()],
  server: { headers: ISOLATION },
  worker: { format: "es", plugins: () => [notices()] },
  build: {
    // In kB. The editor and the plots make most of it, and the first screen needs both.
    chunkSizeWarningLimit: 1000,
    license: { fileName: "LICENSES.md" },
  },
});
