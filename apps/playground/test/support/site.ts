import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";
import { build } from "vite";

const BROWSER_NAMES = ["chromium", "chromium-browser", "google-chrome"];
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
/** No eval and no WebAssembly. The editor and the plots insert style sheets. */
const STRICT_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:";

/** A worker that reports what its policy allows. Code that the test injects would be exempt from the policy. */
const PROBE = `
  const works = (action) => { try { action(); return true; } catch { return false; } };
  const emptyModule = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0]);
  postMessage({ eval: works(() => new Function("")), wasm: works(() => new WebAssembly.Module(emptyModule)) });`;

export const chromiumPath =
  process.env.CHROMIUM ||
  BROWSER_NAMES.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name))).find(
    existsSync,
  );

/** Builds the site in memory, and serves it in two folders: /plain/ as it is, and /strict/ under the strict policy. */
export async function serveSite() {
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const { output } = await build({ root, logLevel: "error", build: { write: false } });
  const files = new Map(output.map((file) => [file.fileName, file.code ?? file.source])).set("probe.js", PROBE);
  const server = createServer((request, response) => {
    const [, folder, path] = /^\/(plain|strict)\/(.*)$/.exec(request.url) ?? [];
    const name = path === "" ? "index.html" : path;
    if (!files.has(name)) return response.writeHead(404).end();
    if (folder === "strict") response.setHeader("Content-Security-Policy", STRICT_POLICY);
    response
      .writeHead(200, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream" })
      .end(files.get(name));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return { origin: `http://127.0.0.1:${server.address().port}`, close: () => server.close() };
}

export function launchBrowser() {
  return chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] });
}
